using TradingConnectors.Engine;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>The engine with all that runs around it. Whoever uses a member that can change holds <see cref="Gate"/>.</summary>
internal sealed class LocalNode
{
    public const string StoppedMessage = "The local exchange has been disposed.";

    // Fewer would use no less of the allowance in a batch than one by one.
    private const int FewestCancelsInBatch = 3;

    // Events wait here until the engine's call has returned, so that no feed runs in the middle of one.
    private readonly Queue<EngineEvent> _events = new();
    private readonly List<Connection> _connections = [];
    private readonly List<SimulatedMarket> _simulated = [];
    private readonly Random _seeds;
    private readonly OrderGateway _gateway;

    /// <summary>A node around an engine, with no market listed and none of the engine's events applied yet.</summary>
    public LocalNode(LocalExchangeOptions options, ChainClock clock, Func<Action<EngineEvent>, MatchingEngine> startEngine)
    {
        _seeds = new(options.Seed);
        Options = options;
        Clock = clock;
        Engine = startEngine(options.EngineObserver + _events.Enqueue);
        Accounts = new(Engine, options.InitialBalance);
        Drafter = new(Engine, Markets, clock, options.BlockInterval);
        Ledger = new(Engine);
        Trades = new(Accounts, Markets, Ledger, clock);
        MarketView = new(Engine, clock);
        Tape = new(Engine, Markets, clock, _connections);
        _gateway = new(Engine, Ledger, options.BlockInterval);
        clock.Publish();
    }

    public Lock Gate { get; } = new();

    /// <summary>Tells this exchange from every other, even one loaded from the same file, which gives out the same ids.</summary>
    public string HistoryId { get; } = Guid.NewGuid().ToString("N");

    public LocalExchangeOptions Options { get; }

    public ChainClock Clock { get; }

    public MatchingEngine Engine { get; }

    public MarketList Markets { get; } = new();

    public ChainHalts Halts { get; } = new();

    public AccountList Accounts { get; }

    public OrderDrafter Drafter { get; }

    public OrderLedger Ledger { get; }

    public TradeLedger Trades { get; }

    public MarketView MarketView { get; }

    public MarketTape Tape { get; }

    public IReadOnlyList<Connection> Connections => _connections;

    /// <summary>The orders that were live when the chain was saved, and did not survive the restart.</summary>
    public List<ExchangeOrderId> LostOrders { get; } = [];

    public bool IsStopped { get; private set; }

    /// <summary>A new chain with the default markets.</summary>
    public static LocalNode Start(LocalExchangeOptions options)
    {
        var clock = new ChainClock(options.TimeProvider, options.BlockInterval);
        var node = new LocalNode(options, clock, onEvent => new(ChainRules.GenesisOf(options, clock.LastBlockTime), onEvent));
        foreach (var market in Listings.Defaults)
        {
            node.List(market);
        }

        return node;
    }

    /// <summary>Takes up a market that the engine has.</summary>
    public void List(LocalMarket market)
    {
        var seed = _seeds.Next();
        Markets.Add(market);
        Tape.List(market, Options.SimulatedMarket ? seed : null);
        if (Options.SimulatedMarket)
        {
            _simulated.Add(new(Engine, market, seed));
        }

        ReportMarketsChanged();
    }

    /// <summary>Why the chain could never take an order, or null if it could. This needs no lock.</summary>
    public Refusal? Check(OrderRequest request) => OrderChecks.Check(request, Markets.Get(request.TradingPair), Options.BlockInterval);

    /// <summary>Runs a connector's drafted order. It is then open, pending or rejected.</summary>
    public void Submit(LocalOrder order)
    {
        if (Ledger.Find(order.Id) is not null)
        {
            // A restarted connector has shut it out.
            order.Reject(LocalSubmission.NeverArrived);
            return;
        }

        _gateway.SendWithinAllowance(order);
        CatchUp();
    }

    /// <summary>Runs an order that no connector placed, and that may so use the whole of its account's allowance.</summary>
    public void SubmitDirectly(LocalOrder order)
    {
        _gateway.Send(order);
        CatchUp();
    }

    /// <summary>Cancels an order, which need not have been submitted yet.</summary>
    public CancelReply Cancel(LocalOrder order)
    {
        ThrowIfStopped();
        if (order.FinalReport is not null)
        {
            return CancelReply.NotFound;
        }

        var reply = _gateway.Cancel(order);
        CatchUp();
        return reply;
    }

    /// <summary>Cancels orders of one account, and gives a reply for each. Null stands for an order that the exchange does not know.</summary>
    public IReadOnlyList<CancelReply> Cancel(IReadOnlyList<LocalOrder?> orders)
    {
        ThrowIfStopped();
        List<LocalOrder> together = [.. orders.OfType<LocalOrder>().Where(order => order is { FinalReport: null, OnChain.Id.IsShortTerm: true })];
        if (together.Count < FewestCancelsInBatch || !_gateway.TryCancelTogether(together))
        {
            together.Clear();
        }

        CatchUp();
        return [.. orders.Select(order => order is null ? CancelReply.NotFound : together.Contains(order) ? CancelReply.Accepted : Cancel(order))];
    }

    public void MakeBlock() => MakeBlock(Options.TimeProvider.GetUtcNow());

    public void MakeBlock(DateTimeOffset due)
    {
        // The chain ends a TWAP if one block both ends a leg and makes the next, so such a leg is committed before time leaps.
        bool isEarly;
        do
        {
            _simulated.ForEach(market => market.Act());
            CatchUp();
            isEarly = Ledger.HasLegToCommit && Clock.LeapsToNextLeg(due);
            Engine.CommitBlock(Clock.BeginBlock(isEarly ? Clock.LastBlock : due));
            CatchUp();
            _gateway.SendHeld();
        }
        while (isEarly);

        Tape.PublishAdded();
        foreach (var connection in _connections)
        {
            connection.PushAccount();
            connection.PushBooks();
            connection.Markets.PushPrices();
            connection.Markets.PushCandles();
        }

        Clock.Publish();
    }

    /// <summary>Applies the engine's events so far.</summary>
    public void CatchUp()
    {
        while (_events.TryDequeue(out var happened))
        {
            Ledger.Apply(happened);
            Trades.Apply(happened);
            Tape.Apply(happened);
            if (happened is MarketStatusChanged)
            {
                ReportMarketsChanged();
            }
        }

        Ledger.EndRemoved();
    }

    public void SetPrice(LocalMarket market, decimal price)
    {
        if (_simulated.Find(each => each.Market == market) is { } simulated)
        {
            simulated.Oracle.Anchor(price);
        }
        else
        {
            Engine.SetOraclePrice(market.Id, LocalMarket.ToOraclePrice(price));
        }
    }

    public void SetEquity(LocalAccount account, decimal usdc)
    {
        Engine.Deposit(account.Id, Usdc.ToQuantums(usdc) - GetRisk(account).NetCollateral);
        account.Connections.ForEach(connection => connection.PushAccount());
    }

    public Risk GetRisk(LocalAccount account) => Engine.GetRisk(account.Id);

    public Position GetPosition(LocalAccount account, LocalMarket market) => new()
    {
        TradingPair = market.Pair,
        Amount = market.ToAmount(Engine.GetPosition(account.Id, market.Id)),
        EntryPrice = account.Positions.GetValueOrDefault(market.Pair)?.EntryPrice ?? 0,
    };

    public AccountReport ReportOn(LocalAccount account)
    {
        var risk = GetRisk(account);
        return account.ToReport(risk, Clock.Stamp()) with { OpenOrderLimit = OpenOrderLimitOf(risk) };
    }

    public Connection Connect(LocalAccount account, VenueFeed feed)
    {
        var connection = new Connection(this, account, feed);
        _connections.Add(connection);
        account.Connections.Add(connection);
        return connection;
    }

    public void Disconnect(Connection connection)
    {
        _connections.Remove(connection);
        connection.Account.Connections.Remove(connection);
    }

    public void Stop()
    {
        IsStopped = true;
        foreach (var connection in _connections.ToArray())
        {
            Disconnect(connection);
            connection.Feed.StreamLost(StoppedMessage);
        }
    }

    private void ThrowIfStopped() => ObjectDisposedException.ThrowIf(IsStopped, typeof(LocalExchange));

    private void ReportMarketsChanged()
    {
        foreach (var connection in _connections)
        {
            connection.Feed.MarketsChanged();
        }
    }

    private OpenOrderLimit? OpenOrderLimitOf(Risk risk) => Engine.Limits.EquityTiers.Count == 0 ? null : new()
    {
        Count = int.CreateSaturating(Engine.Limits.StoredOrdersAllowed(risk.NetCollateral)),
        ShortTermLifetime = Options.BlockInterval * ChainLimits.ShortBlockWindow,
    };
}
