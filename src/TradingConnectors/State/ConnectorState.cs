namespace TradingConnectors.State;

/// <summary>
/// All that a connector knows, and the transitions that span several of its parts. Everything in this folder is synchronous and not
/// thread-safe: it is reached only through the gate, and acts on the outside only by recording <see cref="State.Effects"/>.
/// </summary>
internal sealed class ConnectorState
{
    private readonly List<Action> _earlyReports = [];
    private readonly int _maxEarlyReports;

    public ConnectorState(StateSettings settings, VenueTraits venue, MarketCatalog markets, Clock clock)
    {
        _maxEarlyReports = settings.Memory.MaxHeldReports;
        Journal = new JournalProgress(Effects);
        Changes = new ChangeSet(Journal, Effects);
        Events = new EventSequence(settings.Name, settings.StreamId, clock, Changes, Effects);
        Readiness = new Readiness(Events, Effects);
        Account = new AccountState(clock, settings.BalanceBound, Events, Effects);
        Profit = new ProfitLedger(Changes.NoteProfit);
        Values = new SavedValues(Changes, Journal);
        Funding = new FundingLedger(Profit, Events);
        Books = new LatestByPair<OrderBook>(MarketDataKind.OrderBook, settings.MarketDataBound, clock, Events, Effects);
        Prices = new LatestByPair<MarketPrices>(MarketDataKind.Prices, settings.MarketDataBound, clock, Events, Effects);
        FollowUps = new FollowUps(clock, venue.BatchSize, settings.Sending.MaxRequestsInFlight, Effects);
        Tracker = new OrderTracker(settings.Memory, settings.Ids, FollowUps, Account, Profit, clock, Events, Changes, Effects);
        Rules = new RuleSchedule(markets, venue.IsStepped, clock, Effects);
        Risk = new RiskChecks(settings.Risk, Tracker, Account, Prices, clock, Changes, Effects);
        Cancels = new CancelRequests(venue, Tracker, Account.Positions, Risk, Readiness, clock, Events);
        LossLimits = new LossLimits(settings.Risk, Profit, Risk, Cancels, Readiness, clock, Events, Changes);
        Queue = new SendQueue(settings.Sending, venue, Tracker, Account.Positions, Books, Journal, clock, Effects);
        WindDown = new WindDown(settings.Stopping, Tracker, Account.Positions, Cancels, Readiness);
        Admission = new OrderAdmission(Tracker, Readiness, WindDown, Risk, LossLimits, Journal, Queue, Effects);
        Modifications = new Modifications(venue, Tracker, Rules, Admission, Queue, Cancels, Events);
        Reconciliation = new ReconciliationSchedule(settings.ReconcileInterval, Tracker, Account, Readiness, Changes, clock, Effects);
        Events.Raised += Rules.NoteEvent;
        Account.Positions.Corrected += CorrectProfit;
        Profit.Trading += LossLimits.NoteTrade;
        Tracker.Machine.Closed += Rules.NoteEnd;
    }

    public Effects Effects { get; } = new();

    public JournalProgress Journal { get; }

    public ChangeSet Changes { get; }

    public EventSequence Events { get; }

    public Readiness Readiness { get; }

    public AccountState Account { get; }

    public ProfitLedger Profit { get; }

    public SavedValues Values { get; }

    public FundingLedger Funding { get; }

    public LatestByPair<OrderBook> Books { get; }

    public LatestByPair<MarketPrices> Prices { get; }

    public FollowUps FollowUps { get; }

    public OrderTracker Tracker { get; }

    public RuleSchedule Rules { get; }

    public RiskChecks Risk { get; }

    public CancelRequests Cancels { get; }

    public LossLimits LossLimits { get; }

    public SendQueue Queue { get; }

    public WindDown WindDown { get; }

    public OrderAdmission Admission { get; }

    public Modifications Modifications { get; }

    public ReconciliationSchedule Reconciliation { get; }

    public ConnectorHealth Health => new()
    {
        IsReady = Readiness.IsReady,
        IsStreamUp = Readiness is { HasStarted: true, IsStreamUp: true } && !WindDown.IsOver,
        IsJournalFailing = Journal.Fault is not null,
        Mode = Risk.Mode,
        OpenOrderCount = Tracker.Orders.LiveCount,
        QueuedOrderCount = Queue.Waiting,
        UnconfirmedOrderCount = Tracker.Machine.Unconfirmed.Count,
        OldestUnconfirmedAge = Tracker.Machine.Unconfirmed.OldestAge,
        MissingFillsOrderCount = FollowUps.AwaitedFills.OverdueCount,
        StaleFeeds = Books.StaleFeeds.Concat(Prices.StaleFeeds).Concat(Account.StaleFeeds).ToArray(),
        HeldBackPairs = Readiness.HeldBackPairs.ToArray(),
    };

    public ProfitReport ProfitReport => Profit.Report(MarkOf, Events.LastRaised);

    /// <summary>Applies a report of the stream. One that arrives while the starting state is being read waits until that is in place.</summary>
    public void Receive<T>(T report, Action<ConnectorState, T> apply)
    {
        if (Readiness.HasBaseline)
        {
            apply(this, report);
            LossLimits.Check();
        }
        else
        {
            KeepForLater(report, apply);
        }
    }

    /// <summary>The starting state is about to be read, and will include all that has arrived so far. Returns the stream's epoch.</summary>
    public int BeginBaseline()
    {
        _earlyReports.Clear();
        return Readiness.StreamEpoch;
    }

    /// <summary>Starts from the account as it was found, which was true at that time on the connector's clock.</summary>
    public void SetBaseline(AccountReport account, TimeSpan trueAt, IReadOnlyList<OrderReport> openOrders, IReadOnlyList<FillReport> fills)
    {
        Tracker.Restored.EndAll();
        Account.Begin(account, trueAt);
        LossLimits.ForgetPositions();
        Profit.Begin(account.Timestamp, account.Positions);
        Funding.Begin(account.Timestamp);
        Tracker.Begin(account.Timestamp, openOrders, fills);
        Readiness.NoteBaseline();
        Changes.NoteAccount();
        ApplyEarlyReports();
    }

    /// <summary>Starts from the state that the journal kept. Returns the stream's epoch.</summary>
    public int ResumeFromJournal()
    {
        Readiness.NoteBaseline();
        Tracker.Restored.Resume();
        ApplyEarlyReports();
        return Readiness.StreamEpoch;
    }

    /// <summary>Lets orders go out. False if the connector was stopped meanwhile.</summary>
    public bool TryStart(int epoch)
    {
        if (Readiness.IsStopping)
        {
            return false;
        }

        Rules.Start();
        Reconciliation.Start();
        Readiness.Start(epoch);
        LossLimits.Start();
        Cancels.RequestOwnForbidden();
        return true;
    }

    public void LoseStream(string cause)
    {
        Books.LoseStream();
        Prices.LoseStream();
        Readiness.LoseStream(cause);
        Reconciliation.NoteGap();
    }

    public void RestoreStream()
    {
        Readiness.RestoreStream();
        Books.RestoreStream();
        Prices.RestoreStream();
        Cancels.RetryNow();
        Reconciliation.RestoreStream();
    }

    public void ForgetMarketData()
    {
        Books.Clear();
        Prices.Clear();
    }

    /// <summary>Time has passed: whatever waits for a deadline looks again.</summary>
    public void Tick()
    {
        Cancels.CancelExpired();
        Books.Tick();
        Prices.Tick();
        LossLimits.Check();
        foreach (var part in (ReadOnlySpan<object>)[FollowUps.Cancels, FollowUps.Trims, FollowUps.LookUps, FollowUps.FillReads, Reconciliation, Queue, Rules, LossLimits])
        {
            Effects.Wake(part);
        }
    }

    private decimal? MarkOf(string pair) => Prices.Find(pair) is { MarkPrice: > 0 } prices ? prices.MarkPrice : null;

    // The exchange's position includes the fills that are held back, so the estimate stands in for those too.
    private void CorrectProfit(Position reported)
    {
        var change = reported.Amount - Profit.AmountOf(reported.TradingPair);
        Profit.Correct(reported.TradingPair, change, EstimatePrice(reported, change));
    }

    // A position that was opened from nothing has the missing fills' own average price.
    private decimal? EstimatePrice(Position reported, decimal change) => reported.Amount == change && reported.EntryPrice > 0
        ? reported.EntryPrice
        : MarkOf(reported.TradingPair) ?? Books.Find(reported.TradingPair)?.MidPrice;

    private void KeepForLater<T>(T report, Action<ConnectorState, T> apply)
    {
        if (_earlyReports.Count < _maxEarlyReports)
        {
            _earlyReports.Add(() => apply(this, report));
        }
        else
        {
            Reconciliation.RequestNow();
        }
    }

    private void ApplyEarlyReports()
    {
        _earlyReports.ForEach(apply => apply());
        _earlyReports.Clear();
    }
}
