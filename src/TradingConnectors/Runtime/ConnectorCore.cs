using Microsoft.Extensions.Logging;
using TradingConnectors.Journals;
using TradingConnectors.Reconciliation;
using TradingConnectors.Telemetry;
using TradingConnectors.Tracking;
using TradingConnectors.Venues;

namespace TradingConnectors.Runtime;

/// <summary>
/// What the parts of one connector share. All mutable state is read and written under <see cref="Gate"/>, so the
/// tracker has one writer at a time. No I/O, call into the venue or strategy callback happens under it.
/// </summary>
internal sealed class ConnectorCore
{
    public ConnectorCore(Venue venue, ConnectorOptions options)
    {
        Venue = venue;
        Options = options;
        Name = options.Name ?? venue.Name;
        Markets = new MarketCatalog(venue);
        PairNames = new PairNames(this);
        DataAge = new DataAge(venue, options);
        Clock = new Clock(venue.TimeProvider);
        LoggerFactory = new LogQueue(options.LoggerFactory, options.Scheduler);
        Logger = LoggerFactory.CreateLogger<Connector>();
        Work = new BackgroundWork(Gate, options.Scheduler, Logger);
        Calls = new VenueCalls(options, Clock.Provider, Logger, Work.Token);
        Events = new EventHub(Gate, Name, options.RandomText("0123456789abcdef", 32), options.SubscriptionCapacity, Clock.Provider, Logger);
        Telemetry = new Recorder(this);
        Status = new ConnectionStatus(venue.Name, Events, Logger);
        Account = new AccountState(Clock, DataAge.BalanceBound, Events, Logger);
        Funding = new FundingLedger(Events);
        Changes = options.Journal is null ? null : new StateChanges();
        Tracker = new OrderTracker(options, Clock, Events, Account, Changes, Telemetry, Logger);
        Books = new LatestByPair<OrderBook>(Gate, Clock, DataAge.MarketDataBound, pair => new(new Feed(MarketDataKind.OrderBook, pair), Events, Logger));
        Prices = new LatestByPair<MarketPrices>(Gate, Clock, DataAge.MarketDataBound, pair => new(new Feed(MarketDataKind.Prices, pair), Events, Logger));
        Trades = new TradeReaders(options.SubscriptionCapacity);
        Watcher = new MarketWatcher(this);
        RuleRefresher = new RuleRefresher(this);
        FirstAttempts = new WorkCount(Gate);
        Listeners = new WorkCount(Gate);
        if (options.Journal is { } journal)
        {
            HistoryId = venue.HistoryId;
            Events.Journal = Restoration.Open(this, journal, Changes!);
        }

        Risk = new RiskChecks(this);
    }

    public Lock Gate { get; } = new();

    public Venue Venue { get; }

    public ConnectorOptions Options { get; }

    public string Name { get; }

    public Clock Clock { get; }

    public LogQueue LoggerFactory { get; }

    public ILogger Logger { get; }

    public BackgroundWork Work { get; }

    public VenueCalls Calls { get; }

    public EventHub Events { get; }

    public JournalWriter? Journal => Events.Journal;

    /// <summary>What the journal has yet to write, if there is one.</summary>
    public StateChanges? Changes { get; }

    public string? HistoryId { get; }

    public ConnectionStatus Status { get; }

    public AccountState Account { get; }

    public FundingLedger Funding { get; }

    public OrderTracker Tracker { get; }

    public Recorder Telemetry { get; }

    public RiskChecks Risk { get; }

    public MarketWatcher Watcher { get; }

    public MarketCatalog Markets { get; }

    public RuleRefresher RuleRefresher { get; }

    public PairNames PairNames { get; }

    public DataAge DataAge { get; }

    public LatestByPair<OrderBook> Books { get; }

    public LatestByPair<MarketPrices> Prices { get; }

    public TradeReaders Trades { get; }

    /// <summary>Orders and cancels that have not had their first attempt.</summary>
    public WorkCount FirstAttempts { get; }

    /// <summary>Listeners whose events have not ended, or have not all been delivered.</summary>
    public WorkCount Listeners { get; }

    /// <summary>Call outside the gate: the request as it would be sent, and why no state of the account would let it be, if so.</summary>
    public (OrderRequest Terms, Refusal? Refusal) CheckRequest(OrderRequest request)
    {
        OrderRules.RequireWellFormed(request);
        var (terms, refusal) = Round(request);
        return (terms, refusal is { Reason: EndReason.UnknownPair } ? Markets.Unknown(request.TradingPair) : refusal ?? Venue.Check(terms));
    }

    /// <summary>The same without asking the venue, so it is safe under the gate.</summary>
    public (OrderRequest Terms, Refusal? Refusal) Round(OrderRequest request) => Markets.Find(request.TradingPair) is { } rule
        ? OrderRules.Apply(request, rule, request.Trigger is null ? Options.MaxSlippage : Options.MaxTriggerSlippage)
        : (request, Markets.Unlisted(request.TradingPair));

    /// <summary>True once the test holds of the order; false if the token fires or the connector stops first.</summary>
    public async Task<bool> UntilAsync(TrackedOrder order, Func<TrackedOrder, bool> test, CancellationToken cancellationToken)
    {
        Condition changed;
        lock (Gate)
        {
            if (test(order))
            {
                return true;
            }

            changed = order.Changed ??= new Condition(Gate);
        }

        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, Work.Token);
        return await changed.UntilAsync(() => test(order), either.Token);
    }

    /// <summary>The same for every order of a list.</summary>
    public async Task<bool> UntilAllAsync(IEnumerable<TrackedOrder> orders, Func<TrackedOrder, bool> test, CancellationToken cancellationToken)
    {
        foreach (var order in orders)
        {
            if (!await UntilAsync(order, test, cancellationToken))
            {
                return false;
            }
        }

        return true;
    }

    /// <exception cref="ConnectorException">The connector stopped first.</exception>
    public async Task<InFlightOrder> UntilEndedAsync(TrackedOrder order, CancellationToken cancellationToken)
    {
        if (await UntilAsync(order, static order => order.ClosedAs is not null, cancellationToken))
        {
            return Locked(order.Snapshot);
        }

        cancellationToken.ThrowIfCancellationRequested();
        throw new ConnectorException($"The connector stopped before order '{order.Id}' had ended.", null);
    }

    /// <exception cref="InvalidOperationException">The connector has not started.</exception>
    public void RequireStarted()
    {
        if (!Locked(() => Status.HasStarted))
        {
            throw new InvalidOperationException("The connector has not started: await StartAsync first.");
        }
    }

    /// <summary>Waits on the connector's clock, and throws if the connector stops first.</summary>
    public Task PauseAsync(TimeSpan time) => Clock.ByAsync(Clock.Elapsed + time, token => new Condition(Gate).UntilAsync(() => false, token), Work.Token);

    public T Locked<T>(Func<T> read)
    {
        lock (Gate)
        {
            return read();
        }
    }
}
