using TradingConnectors.Venues;

namespace TradingConnectors.Tests.Support;

/// <summary>A faultless exchange that any thread may call. It answers on the thread pool, and fills an order when the test says so.</summary>
internal sealed class ThreadSafeVenue : Venue
{
    private readonly Lock _lock = new();
    private readonly Dictionary<string, decimal> _resting = [];
    private readonly Dictionary<string, OrderReport> _latest = [];
    private readonly List<FillReport> _fills = [];
    private VenueFeed _feed = null!;
    private int _tickets;

    public override string Name => "thread-safe";

    public decimal Position => Locked(() => _fills.Sum(fill => fill.Amount));

    public int RestingCount => Locked(() => _resting.Count);

    protected internal override int MaxBatchSize => 5;

    protected internal override bool ReplacesOrders => true;

    /// <summary>Fills a part of one resting order, if there is any.</summary>
    public void FillOne(Random random) => Stream(Locked<object[]>(() =>
    {
        if (_resting.Count == 0)
        {
            return [];
        }

        var (wireId, remaining) = _resting.ElementAt(random.Next(_resting.Count));
        _fills.Add(Fill($"t{_fills.Count}", Math.Min(remaining, 0.5m), wireId) with { Timestamp = ExchangeTime });
        _resting[wireId] -= _fills[^1].Amount;
        return _resting[wireId] > 0 ? [_fills[^1]] : [_fills[^1], End(wireId, Status(ReportedStatus.Filled, wireId))];
    }));

    protected internal override Task ConnectAsync(VenueFeed feed, CancellationToken cancellationToken) => Task.FromResult(_feed = feed);

    protected override ValueTask CloseAsync() => ValueTask.CompletedTask;

    protected internal override Task<IReadOnlyList<TradingRule>> GetTradingRulesAsync(CancellationToken cancellationToken) =>
        Task.FromResult<IReadOnlyList<TradingRule>>([new() { TradingPair = Pair, PriceTick = 1, AmountStep = 0.1m }]);

    protected internal override Task WatchOrderBookAsync(string tradingPair, CancellationToken cancellationToken) => throw new NotSupportedException();

    protected internal override Task<OrderBook> GetOrderBookAsync(string tradingPair, CancellationToken cancellationToken) => throw new NotSupportedException();

    protected internal override ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken) =>
        new(new Request(this, [.. orders.Select(order => (NewTicket(), order.Amount, (string?)null))]));

    protected internal override ValueTask<Submission> PrepareReplacementsAsync(IReadOnlyList<Replacement> replacements, CancellationToken cancellationToken) =>
        new(new Request(this, [.. replacements.Select(each => (NewTicket(), each.Order.Amount, (string?)each.Replaced.Ticket!.WireId))]));

    protected internal override async Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
    {
        await Task.Yield();
        var ends = Locked(() => orders.Select(order => Remove(order.Ticket!.WireId)).ToList());
        Stream(ends.OfType<object>());
        return ends.ConvertAll(end => end is null ? CancelReply.NotFound : CancelReply.Accepted);
    }

    protected internal override Task<OrderReport?> GetOrderAsync(SentOrder order, CancellationToken cancellationToken) =>
        Task.FromResult(Locked(() => _latest.GetValueOrDefault(order.Ticket!.WireId)));

    protected internal override Task<IReadOnlyList<OrderReport>> GetOpenOrdersAsync(CancellationToken cancellationToken) =>
        Task.FromResult(Locked<IReadOnlyList<OrderReport>>(() => [.. _resting.Keys.Select(Open)]));

    protected internal override Task<IReadOnlyList<FillReport>> GetFillsAsync(DateTimeOffset since, CancellationToken cancellationToken) =>
        Task.FromResult(Locked<IReadOnlyList<FillReport>>(() => [.. _fills]));

    protected internal override Task<AccountReport> GetAccountAsync(CancellationToken cancellationToken) => Task.FromResult(Locked(() => new AccountReport
    {
        Timestamp = ExchangeTime,
        Balances = [],
        Positions = _fills.Count == 0 ? [] : [new() { TradingPair = Pair, Amount = Position, EntryPrice = 3000 }],
    }));

    private OrderTicket NewTicket() => new() { WireId = $"w{Interlocked.Increment(ref _tickets)}" };

    private OrderReport? Remove(string wireId) => _resting.TryGetValue(wireId, out var remaining) ? End(wireId, Cancelled(remaining, wireId)) : null;

    private OrderReport End(string wireId, OrderReport end)
    {
        _resting.Remove(wireId);
        return _latest[wireId] = end;
    }

    private OrderReport Accept(string wireId, decimal amount, string? replaced, List<object> streamed)
    {
        if (replaced is not null)
        {
            if (Remove(replaced) is not { } end)
            {
                return _latest[wireId] = NeverArrived(wireId) with { Reason = EndReason.Exchange };
            }

            streamed.Add(end);
        }

        _resting.Add(wireId, amount);
        return _latest[wireId] = Open(wireId);
    }

    // Outside the lock, so that the reports of different threads overtake each other.
    private void Stream(IEnumerable<object> reports)
    {
        foreach (var report in reports)
        {
            if (report is FillReport fill)
            {
                _feed.Report(fill);
            }
            else
            {
                _feed.Report((OrderReport)report);
            }
        }
    }

    private T Locked<T>(Func<T> read)
    {
        lock (_lock)
        {
            return read();
        }
    }

    private sealed class Request(ThreadSafeVenue venue, List<(OrderTicket Ticket, decimal Amount, string? Replaced)> orders) : Submission
    {
        public override IReadOnlyList<OrderTicket> Tickets => orders.ConvertAll(order => order.Ticket);

        public override async Task<SendResult> SendAsync(bool earlierCopyInDoubt, CancellationToken cancellationToken)
        {
            await Task.Yield();
            List<object> streamed = [];
            var answers = venue.Locked(() => orders.ConvertAll(order => venue.Accept(order.Ticket.WireId, order.Amount, order.Replaced, streamed)));
            venue.Stream(streamed);
            return SendResult.Answered(answers);
        }

        public override Task<IReadOnlyList<OrderReport>> SettleAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
            throw new NotSupportedException("Every request is answered.");
    }
}
