using Microsoft.Extensions.Logging;

namespace TradingConnectors;

/// <summary>Builds a connector's parts, each from those before it, and keeps the ones that <see cref="Connector"/> calls. No part is given this object.</summary>
internal sealed class Composition
{
    public Composition(Venue venue, ConnectorOptions options)
    {
        var venueName = venue.Name;
        var clock = new Clock(venue.TimeProvider);
        var loggers = new LogQueue(options.LoggerFactory, options.Scheduler);
        var logger = Logger = loggers.CreateLogger<Connector>();
        var work = Work = new BackgroundWork(options.Scheduler, logger.WorkFailed);
        var settings = SettingsOf(venue, options);
        var noMarkets = new MarketCatalog(venueName, options.MaxSlippage, options.MaxTriggerSlippage);
        var state = new ConnectorState(settings, VenueTraits.Of(venue), noMarkets, clock);
        var (store, unwritten, savedMode) = options.Journal is null ? default : Restoration.Open(options.Journal, venue, state, clock);
        state.Risk.Begin(savedMode);
        var noKey = ReadOnlyRequests.RefusalOf(venue);
        if (noKey is not null)
        {
            state.Cancels.Close();
        }

        (Name, StreamId) = (settings.Name, state.Events.StreamId);

        // From here on the state is reached only through the gate.
        var events = Events = new EventHub(options.Journal, StreamId, state.Events.LastRaised, options.SubscriptionCapacity, logger);
        var telemetry = Telemetry = new Recorder(new Outbox(options.Scheduler, Listeners, logger), clock, logger);
        var gate = Gate = new StateGate(state, effect =>
        {
            telemetry.Observe(effect);
            if (effect is ConnectorEvent raised)
            {
                events.Add(raised);
            }
            else if (effect is JournalChanged change)
            {
                events.Note(change);
            }

            logger.Write(effect, venueName);
        });

        var stopped = work.Token;
        var calls = new VenueCalls(new(options.AttemptTimeout, options.MaxAttempts, options.RetryDelay, options.Jitter), clock.Provider, logger, stopped);
        var ages = new DataAge(venue, clock, settings.MarketDataBound, settings.BalanceBound);
        var trades = new TradeReaders(options.SubscriptionCapacity);
        var journal = store is null ? null : new JournalWriter(gate, store, unwritten, events, clock);
        var history = new AccountHistory(gate, venue, calls);
        var steps = new StartSteps(calls, clock, logger, stopped);
        Waits = new Waits(gate, stopped);
        Markets = new MarketDirectory(venue, noMarkets, gate, logger);
        var rules = new RuleRefresher(gate, venue, calls, Markets, Waits, stopped);
        Watcher = new MarketWatcher(gate, venue, calls, Markets, rules, trades, Waits, work);
        Budgets = new BudgetQuery(gate, venue, calls, Markets, Watcher, ages, work);
        ReadOnly = noKey is null ? null : new ReadOnlyRequests(gate, noKey);
        Cancels = new CancelSender(gate, venue, calls, Waits, journal, ReadOnly, clock, work, telemetry);
        Closer = new PositionCloser(gate, venue, calls, Markets, ages, Waits, clock, work, telemetry);
        var reads = new ExchangeReads(calls, clock, logger, stopped);
        var queries = new MarketQueries(venue, Markets, rules, reads, ages);
        var candles = new CandleFeeds(gate, venue, calls, clock, work, logger);
        var pastCandles = new CandleHistory(venue, reads);
        MarketData = new ConnectorMarketData(gate, queries, pastCandles, new CandleStreams(gate, venue, queries, candles, pastCandles, reads, Waits, clock, work, logger), work);
        Account = new ConnectorAccount(gate, new AccountQueries(gate, venue, queries, Budgets, reads, ages), work);
        Capabilities = new VenueCapabilities(gate, venue, Markets);
        var marks = new MarkWatcher(gate, Watcher, clock, options.MaxQueueTime, logger, stopped);
        Profit = new ProfitWatcher(gate, Watcher, marks, clock, work);
        SavedState = new StateStore(gate, journal, work);
        var tickets = journal is null ? null : new TicketWriter(gate, journal, clock, exitsPatience: options.MaxQueueTime / 2, stopped);
        var preparer = new OrderPreparer(gate, venue, calls, Markets, rules, marks, new MarketPricer(gate, venue, calls, Markets, ages, clock, stopped), tickets, clock, work);
        var resolver = new OrderResolver(gate, calls, Waits, clock, logger, stopped);
        var sender = new OrderSender(gate, preparer, resolver, calls, work, telemetry, hasJournal: journal is not null, logger);
        var reconciler = new Reconciler(gate, venue, calls, history, ages, clock, logger, stopped);
        var loops = new Loops(gate, new DueWorker(gate, work, logger), sender, Cancels, new StatusChecker(gate, venue, calls, history, clock), reconciler, rules, Profit, loggers, clock, work);
        var feed = new StreamReceiver(gate, venue, ages, trades, candles, Waits, work, telemetry, loggers);
        var recovery = new Recovery(gate, venue, calls, resolver, history, Waits, clock, work);
        Shutdown = new Shutdown(options, gate, venue, Waits, journal, events, trades, telemetry, Listeners, loggers, logger, clock, work);
        Startup = new Startup(options, gate, venue, feed, steps, Markets, Watcher, marks, new BaselineReader(gate, venue, steps, ages), recovery, loops, Shutdown, work);
        journal?.Start(work);
        telemetry.Open(Name, venueName, () => gate.Read(state => state.Health));
    }

    public string Name { get; }

    public string StreamId { get; }

    public ILogger Logger { get; }

    public BackgroundWork Work { get; }

    /// <summary>Listeners whose events have not ended, or have not all been delivered.</summary>
    public AsyncCounter Listeners { get; } = new();

    public StateGate Gate { get; }

    public EventHub Events { get; }

    public Recorder Telemetry { get; }

    public Waits Waits { get; }

    public MarketDirectory Markets { get; }

    public MarketWatcher Watcher { get; }

    public BudgetQuery Budgets { get; }

    public ProfitWatcher Profit { get; }

    public StateStore SavedState { get; }

    public CancelSender Cancels { get; }

    /// <summary>Null if the venue can trade.</summary>
    public ReadOnlyRequests? ReadOnly { get; }

    public PositionCloser Closer { get; }

    public ConnectorMarketData MarketData { get; }

    public ConnectorAccount Account { get; }

    public VenueCapabilities Capabilities { get; }

    public Startup Startup { get; }

    public Shutdown Shutdown { get; }

    // Balances are read at least once in each interval, and a read may lag or need another attempt.
    private static StateSettings SettingsOf(Venue venue, ConnectorOptions options) => new(
        options.Name ?? venue.Name,
        options.RandomText("0123456789abcdef", 32),
        new ClientOrderIdSource(options.ClientOrderIdPrefix, options.RandomText),
        options.Risk,
        options.ReconcileInterval,
        MarketDataBound: options.MaxMarketDataAge ?? venue.MaxMarketDataAge,
        BalanceBound: options.ReconcileInterval + TimeSpan.FromSeconds(30))
    {
        Memory = new(options.MaxFinishedOrders, options.MaxTradeIds, options.MaxHeldReports),
        Sending = new(options.MaxRequestsInFlight, options.MaxQueuedOrders, options.MaxQueueTime, options.MaxUnconfirmedRequests, options.AttemptTimeout),
        Stopping = new(options.CancelOnStop, options.KeepProtectiveOrdersOnStop),
    };
}
