using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>
/// An exchange with one account, whose markets are a stream of <see cref="MarketEvent"/>s. In a backtest it pulls the events, and
/// moves only in <see cref="RunDue"/>. On paper the events are pushed to it, and a timer moves it.
/// </summary>
internal sealed class SimulatedExchange : IDisposable
{
    private readonly Lock _gate = new();
    private readonly LookAheadReader? _reader;
    private readonly ExchangeTimer? _timer;
    private bool _isDisposed;

    /// <summary>An exchange for a backtest. The data is in the order of receipt, and events of a pair without a rule are skipped.</summary>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public SimulatedExchange(SimulatedVenueOptions options, IReadOnlyList<TradingRule> rules, TimeProvider clock, IEnumerable<MarketEvent>? data)
    {
        Options = options.ValidatedCopy();
        Clock = clock;
        CollateralAsset = Options.CollateralAsset ?? Ledger.DefaultCollateral(rules);
        Markets = new MarketList(CreateMarket);
        Reports = new AccountReports(Options, new Ledger(Options, CollateralAsset, Markets, market => market.View.Mark), Timeline, Connections);
        Account = new ExchangeAccount(Options, new Ledger(Options, CollateralAsset, Markets, market => market.Mark), Markets, Timeline, Reports);
        Orders = new OrderDesk(Options, Account, Timeline);
        Markets.SetRules(rules);
        if (data is null)
        {
            _timer = new ExchangeTimer(clock, RunDue);
        }
        else
        {
            _reader = new LookAheadReader(data, Markets, Timeline);
        }
    }

    /// <summary>An exchange that runs by itself, on the events that are pushed to it.</summary>
    public SimulatedExchange(SimulatedVenueOptions options, IReadOnlyList<TradingRule> rules, TimeProvider clock)
        : this(options, rules, clock, data: null)
    {
    }

    public SimulatedVenueOptions Options { get; }

    public TimeProvider Clock { get; }

    /// <summary>Tells this exchange from the one that an earlier run wrote a journal with.</summary>
    public string HistoryId { get; } = Guid.NewGuid().ToString("N");

    public Timeline Timeline { get; } = new();

    public Connections Connections { get; } = new();

    public MarketList Markets { get; }

    public ExchangeAccount Account { get; }

    public OrderDesk Orders { get; }

    public AccountReports Reports { get; }

    public string CollateralAsset { get; }

    public bool RunsByItself => _timer is not null;

    /// <summary>When there is next something to do; null if there is nothing. A request can bring it forward.</summary>
    public DateTimeOffset? NextTime
    {
        get
        {
            _reader?.ReadAhead();
            return Timeline.NextTime;
        }
    }

    /// <summary>False once the last market event has been matched and shown.</summary>
    public bool HasData => NextTime is not null && (Timeline.PendingEvents > 0 || _reader is { HasEnded: false });

    /// <summary>The collateral, positions and spot holdings, by the fills and marks that the connector has been shown.</summary>
    public decimal Equity => Reports.Ledger.TotalValue;

    public IReadOnlyList<MarketStatistics> Statistics => [.. Markets.All.Select(market => market.Statistics)];

    public Venue CreateVenue() => new SimulatedVenue(this);

    /// <summary>Whether the connector could be given a book now.</summary>
    public bool HasBook(string tradingPair) => Markets.Find(tradingPair) is { View.HasBook: true };

    public decimal? GetMark(string tradingPair) => Markets.Find(tradingPair)?.View.Mark;

    public decimal? GetMid(string tradingPair) => Markets.Find(tradingPair)?.View.MidPrice;

    /// <summary>The position that the connector has been told of; on spot, the holding of the base asset.</summary>
    public decimal GetPosition(string tradingPair) => Markets.Find(tradingPair) is { } market ? Reports.Ledger.HoldingIn(market) : 0;

    public void ResetStatistics()
    {
        foreach (var market in Markets.All)
        {
            market.Statistics.Reset(Timeline.Now);
        }
    }

    /// <summary>Does all that is due by the clock's time.</summary>
    public void RunDue()
    {
        lock (_gate)
        {
            var now = Timeline.Later(Clock.GetUtcNow(), Timeline.Now);
            while (!_isDisposed && NextTime <= now)
            {
                Timeline.RunNext();
            }

            Timeline.AdvanceTo(now);
            if (!_isDisposed)
            {
                _timer?.WakeAt(Timeline.NextTime);
            }
        }
    }

    /// <summary>Takes a live event. Call it within <see cref="Run(Action)"/>, with the timeline's present time.</summary>
    public void Push(MarketEvent next) => Markets.Find(next.TradingPair)?.Intake.Schedule(next);

    /// <summary>Reads or changes the exchange, from any thread.</summary>
    public T Run<T>(Func<T> call)
    {
        lock (_gate)
        {
            // A backtest's data is read only in its own calls, so that an error in it does not pass for a failed request.
            if (!RunsByItself)
            {
                return call();
            }

            RunDue();
            var result = call();
            RunDue();
            return result;
        }
    }

    /// <inheritdoc cref="Run{T}"/>
    public void Run(Action call) => Run(() =>
    {
        call();
        return true;
    });

    /// <summary>Sends orders, and answers with the latest report of each. One that has been sent before is not run again.</summary>
    public async Task<IReadOnlyList<OrderReport>> PlaceAsync(IReadOnlyList<SimulatedOrder> orders)
    {
        var fresh = Run(() => orders.Where(Orders.Index.TryAdd).ToList());
        await RequestAsync(() => Orders.Place(fresh));
        return Run(() => orders.Select(order => order.Reported).OfType<OrderReport>().ToList());
    }

    public async Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<long> ids)
    {
        List<CancelReply> replies = [];
        await RequestAsync(() => replies.AddRange(ids.Select(id => Orders.Cancel(id) ? CancelReply.Accepted : CancelReply.NotFound)));
        return replies;
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            _timer?.Dispose();
            _reader?.Dispose();
        }
    }

    /// <summary>Rule B1: a request acts after the entry latency, and its answer comes after the response latency, behind its reports.</summary>
    private Task RequestAsync(Action act)
    {
        // Whoever awaits this goes on later, on their own scheduler, and never under the lock.
        var answer = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Run(() => Timeline.Schedule(Timeline.Later(Clock.GetUtcNow(), Timeline.Now) + Options.EntryLatency, Phase.Request, () =>
        {
            act();
            Reports.Deliver(answer.SetResult);
        }));
        return answer.Task;
    }

    private SimulatedMarket CreateMarket(TradingRule rule) =>
        new(rule, Options, Timeline, Orders, Account, Connections, isDataOver: () => _reader is { HasEnded: true });
}
