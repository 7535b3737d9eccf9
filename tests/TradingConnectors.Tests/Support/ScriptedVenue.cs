using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Tests.Support;

/// <summary>A venue whose every answer the test chooses. By default it accepts orders and cancels, and says nothing else.</summary>
internal sealed class ScriptedVenue : Venue
{
    public ScriptedVenue()
    {
        OnSend = request => Task.FromResult(SendResult.Answered([.. request.Tickets.Select(ticket => Reports.Open(ticket.WireId))]));
        OnAccount = () => Task.FromResult(new AccountReport { Timestamp = ExchangeTime, Balances = [.. Balances], Positions = [.. Positions], OpenOrderLimit = OpenOrderLimit });
        OnOpenOrders = () => Task.FromResult<IReadOnlyList<OrderReport>>([.. OpenOrders]);
    }

    public override string Name => "scripted";

    public FakeTimeProvider Time { get; init; } = new(Reports.Start);

    public VenueFeed Feed { get; private set; } = null!;

    public string? Account { get; init; } = "alice";

    public string? History { get; init; }

    public int TicketsGiven { get; set; }

    public bool HasOwnExpiry { get; init; }

    public bool IsFullyFeatured { get; init; } = true;

    public bool ReportsPrices { get; init; } = true;

    public bool KnowsIdsBeforehand { get; init; }

    public bool AreFillsUnreadable { get; set; }

    public bool IsFundingUnreadable { get; set; }

    public bool DoLookUpsHang { get; set; }

    /// <summary>How long a fill takes to show in the query.</summary>
    public TimeSpan Lag { get; set; }

    public int FillReads { get; private set; }

    public bool IsClosed { get; private set; }

    public int RuleReads { get; private set; }

    public bool FavoursPostOnly { get; init; }

    public TimeSpan? DataBound { get; init; }

    /// <summary>How far the exchange's clock is ahead of ours.</summary>
    public TimeSpan ClockOffset { get; init; }

    public OpenOrderLimit? OpenOrderLimit { get; set; }

    public string? StreamError { get; set; }

    public string? WhyMissing { get; set; }

    public Action OnRules { get; set; } = () => { };

    public Task<IReadOnlyList<TradingRule>>? LateRules { get; set; }

    public Func<Task> OnClose { get; set; } = () => Task.CompletedTask;

    public Func<Task<OrderBook>>? OnBook { get; set; }

    public Func<Task<MarketPrices?>> OnPrices { get; set; } = () => Task.FromResult<MarketPrices?>(null);

    public bool WasStoppedCleanly { get; private set; }

    public List<TradingRule> Rules { get; } =
    [
        new() { TradingPair = "ETH-USD", PriceTick = 0.01m, AmountStep = 0.0001m, MinNotional = 10, MaxPriceDigits = 5 },
        new() { TradingPair = "kPEPE-USD", PriceTick = 0.000001m, AmountStep = 1, MinNotional = 10, MaxPriceDigits = 5 },
    ];

    public OrderBook Book { get; set; } = Reports.Book(bid: 2999, ask: 3001);

    public List<OrderReport> OpenOrders { get; } = [];

    public List<FillReport> Fills { get; } = [];

    public List<FundingReport> Funding { get; } = [];

    public List<Position> Positions { get; } = [];

    public List<Balance> Balances { get; } = [new() { Asset = "USDC", Total = 1000, Available = 1000 }];

    public List<Request> Requests { get; } = [];

    public List<IReadOnlyList<SentOrder>> Cancels { get; } = [];

    public List<string> Replaced { get; } = [];

    public int LookUps { get; private set; }

    public Func<Task> OnConnect { get; set; } = () => Task.CompletedTask;

    public Func<Task> OnPrepare { get; set; } = () => Task.CompletedTask;

    public Func<Request, Task<SendResult>> OnSend { get; set; }

    public Func<IReadOnlyList<SentOrder>, Task<IReadOnlyList<OrderReport>>> OnSettle { get; set; } = _ => Task.FromResult<IReadOnlyList<OrderReport>>([]);

    public Func<SentOrder, Task<CancelReply>> OnCancel { get; set; } = _ => Task.FromResult(CancelReply.Accepted);

    public Func<SentOrder, OrderReport?> OnLookUp { get; set; } = _ => null;

    public Func<OrderRequest, Refusal?> OnCheck { get; set; } = _ => null;

    public Func<Task<AccountReport>> OnAccount { get; set; }

    public Func<Task<IReadOnlyList<OrderReport>>> OnOpenOrders { get; set; }

    protected internal override string? AccountId => Account;

    protected internal override string? HistoryId => History;

    protected internal override TimeProvider TimeProvider => Time;

    protected internal override DateTimeOffset ExchangeTime => Time.GetUtcNow() + ClockOffset;

    protected internal override TimeSpan? MaxMarketDataAge => DataBound;

    protected internal override string? LastStreamError => StreamError;

    protected internal override int MaxBatchSize => 3;

    protected internal override bool PrioritizesPostOnlyBatches => FavoursPostOnly;

    protected internal override bool ExpiresOrders => HasOwnExpiry;

    protected internal override bool ReplacesOrders => IsFullyFeatured;

    protected internal override bool AttachesExits => IsFullyFeatured;

    public static Task<T> Never<T>() => new TaskCompletionSource<T>().Task;

    protected internal override Task ConnectAsync(VenueFeed feed, CancellationToken cancellationToken)
    {
        Feed = feed;
        return OnConnect();
    }

    protected internal override void NoteCleanStop() => WasStoppedCleanly = !IsClosed;

    protected override ValueTask CloseAsync()
    {
        IsClosed = true;
        return new(OnClose());
    }

    protected internal override Task<IReadOnlyList<TradingRule>> GetTradingRulesAsync(CancellationToken cancellationToken)
    {
        RuleReads++;
        OnRules();
        return LateRules ?? Task.FromResult<IReadOnlyList<TradingRule>>([.. Rules]);
    }

    protected internal override string? ExplainMissingPair(string tradingPair) => WhyMissing;

    protected internal override Task<MarketPrices?> GetPricesAsync(string tradingPair, CancellationToken cancellationToken) => OnPrices();

    protected internal override Task WatchOrderBookAsync(string tradingPair, CancellationToken cancellationToken)
    {
        Feed.Report(Book);
        return Task.CompletedTask;
    }

    protected internal override Task WatchPricesAsync(string tradingPair, CancellationToken cancellationToken)
    {
        if (ReportsPrices)
        {
            Feed.Report(new MarketPrices { TradingPair = tradingPair, MarkPrice = 3000 });
        }

        return Task.CompletedTask;
    }

    protected internal override Task WatchTradesAsync(string tradingPair, CancellationToken cancellationToken) =>
        IsFullyFeatured ? Task.CompletedTask : base.WatchTradesAsync(tradingPair, cancellationToken);

    protected internal override Task<OrderBook> GetOrderBookAsync(string tradingPair, CancellationToken cancellationToken) => OnBook?.Invoke() ?? Task.FromResult(Book);

    protected internal override Refusal? Check(OrderRequest request) => OnCheck(request);

    protected internal override async ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken)
    {
        await OnPrepare();
        var tickets = orders.Select(_ => $"w{++TicketsGiven}")
            .Select(wireId => new Ticket { WireId = wireId, ExchangeOrderId = KnowsIdsBeforehand ? Reports.IdOf(wireId) : null });
        var request = new Request(this, orders, [.. tickets]);
        Requests.Add(request);
        return request;
    }

    protected internal override ValueTask<Submission> PrepareReplacementsAsync(IReadOnlyList<Replacement> replacements, CancellationToken cancellationToken)
    {
        Replaced.AddRange(replacements.Select(replacement => replacement.Replaced.Ticket!.WireId));
        return PrepareAsync([.. replacements.Select(replacement => replacement.Order)], cancellationToken);
    }

    protected internal override Task<IReadOnlyList<OrderReport>> SettleRestoredAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) => OnSettle(orders);

    protected internal override async Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
    {
        Cancels.Add(orders);
        var replies = new List<CancelReply>();
        foreach (var order in orders)
        {
            replies.Add(await OnCancel(order));
        }

        return replies;
    }

    protected internal override Task<OrderReport?> GetOrderAsync(SentOrder order, CancellationToken cancellationToken)
    {
        LookUps++;
        return DoLookUpsHang ? Never<OrderReport?>() : Task.FromResult(OnLookUp(order));
    }

    protected internal override Task<IReadOnlyList<OrderReport>> GetOpenOrdersAsync(CancellationToken cancellationToken) => OnOpenOrders();

    protected internal override Task<IReadOnlyList<FillReport>> GetFillsAsync(DateTimeOffset since, CancellationToken cancellationToken)
    {
        FillReads++;
        var shown = Fills.Where(fill => fill.Timestamp >= since && (Lag == TimeSpan.Zero || fill.Timestamp <= Time.GetUtcNow() - Lag));
        return AreFillsUnreadable ? throw new IOException("HTTP 500.") : Task.FromResult<IReadOnlyList<FillReport>>([.. shown]);
    }

    protected internal override Task<IReadOnlyList<FundingReport>> GetFundingAsync(DateTimeOffset since, CancellationToken cancellationToken) =>
        IsFundingUnreadable ? throw new IOException("HTTP 404.") : Task.FromResult<IReadOnlyList<FundingReport>>([.. Funding.Where(payment => payment.Timestamp >= since)]);

    protected internal override Task<AccountReport> GetAccountAsync(CancellationToken cancellationToken) => OnAccount();

    protected internal override Task<CollateralTerms> GetCollateralTermsAsync(string tradingPair, CancellationToken cancellationToken) =>
        Task.FromResult(new CollateralTerms { Asset = "USDC", InitialMarginRate = 0.1m, FeeRate = 0.001m });

    internal sealed class Ticket : OrderTicket
    {
        private string? _details;

        public int Saves { get; private set; }

        public void Change(string details)
        {
            _details = details;
            NoteChange();
        }

        protected internal override string? Save()
        {
            Saves++;
            return _details;
        }
    }

    internal sealed class Request(ScriptedVenue venue, IReadOnlyList<InFlightOrder> orders, IReadOnlyList<OrderTicket> tickets) : Submission
    {
        public IReadOnlyList<InFlightOrder> Orders => orders;

        public override IReadOnlyList<OrderTicket> Tickets => tickets;

        /// <summary>When each copy was sent, and whether an earlier one was in doubt then.</summary>
        public List<(DateTimeOffset At, bool InDoubt)> Sends { get; } = [];

        public int Settles { get; private set; }

        public bool IsReleased { get; private set; }

        public override Task<SendResult> SendAsync(bool earlierCopyInDoubt, CancellationToken cancellationToken)
        {
            Sends.Add((venue.Time.GetUtcNow(), earlierCopyInDoubt));
            return venue.OnSend(this);
        }

        public override Task<IReadOnlyList<OrderReport>> SettleAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
        {
            Settles++;
            return venue.OnSettle(orders);
        }

        protected override void Release() => IsReleased = true;
    }
}
