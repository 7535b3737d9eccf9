using Google.Protobuf;
using TradingConnectors.Engine;
using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>A node with one validator: the engine behind signatures, sequences and a mempool. It has no clock, thread or I/O.</summary>
internal sealed class ChainNode
{
    /// <summary>No public network has this id, so nothing that is signed for the sandbox is valid on one.</summary>
    public const string ChainId = "localdydxprotocol";

    private const int Second = 1_000;
    private const int Minute = 60 * Second;

    private readonly MatchingEngine _engine;
    private readonly OrderGateway _orders;
    private readonly Mempool _mempool = new();
    private readonly List<SimulatedMarket> _simulation = [];

    /// <param name="createEngine">Makes the engine with the given callback for its events.</param>
    /// <param name="accounts">The accounts as of the engine's last block.</param>
    /// <param name="time">The time of that block, in Unix milliseconds.</param>
    public ChainNode(Func<Action<EngineEvent>, MatchingEngine> createEngine, AccountRegistry accounts, long time)
    {
        _engine = createEngine(Events.Add);
        _orders = new(_engine, Events);
        Accounts = accounts;
        Latest = new(_engine.Height.Value, time);
        ForecastFunding();
    }

    /// <summary>What has happened since the owner last emptied this list.</summary>
    public List<EngineEvent> Events { get; } = [];

    /// <summary>Hears every event once, before any client can.</summary>
    public Action<EngineEvent>? Observer { get; set; }

    /// <summary>Runs between a transaction's authentication and its messages, and may have it refused.</summary>
    public Func<Transaction, NodeError?>? Interference { get; set; }

    /// <summary>The height by which the node judges expiries, if it can be behind the chain.</summary>
    public Func<long>? OwnHeight { get; set; }

    public OrderLimits Limits => _engine.Limits;

    /// <summary>The rates that the engine was given, which hold for every account.</summary>
    public Engine.FeeRates Fees { get; init; }

    public AccountRegistry Accounts { get; }

    public TransactionIndex Transactions { get; } = new();

    public Block Latest { get; private set; }

    public StoredOrder? FindOrder(in OrderId id) => _engine.FindStored(id);

    public IReadOnlyList<StoredOrder> GetStoredOrders() => _engine.GetStoredOrders();

    /// <summary>One side of a book, best price first.</summary>
    public PriceLevel[] GetLevels(MarketId market, OrderSide side) => _engine.GetLevels(market, side, int.MaxValue);

    public BackgroundTrader NewTrader(LocalMarket market, string role) => new(_engine, market, role);

    public IReadOnlyList<MarketInfo> GetMarkets() => _engine.GetMarkets();

    /// <summary>The engine's committed state, as JSON.</summary>
    public byte[] SaveEngine() => _engine.Save();

    /// <summary>Lets prices wander, and background traders quote and trade.</summary>
    public void Simulate(IEnumerable<LocalMarket> markets, int seed) =>
        _simulation.AddRange(markets.Select(market => new SimulatedMarket(_engine, market, unchecked((seed * 1_000_003) + (int)market.Id.Value))));

    /// <summary>Ends the simulated market. Its last quotes expire.</summary>
    public void StopMarket() => _simulation.Clear();

    public void Deposit(SubaccountId subaccount, decimal usdc) => _engine.Deposit(subaccount, Usdc.ToQuantums(usdc));

    /// <summary>The admission check. Null says no more than that the transaction was taken.</summary>
    public NodeError? Broadcast(ByteString bytes)
    {
        if (_mempool.Receive(bytes) is { } turnedAway)
        {
            return turnedAway;
        }

        return Transaction.TryDecode(bytes, out var transaction, out var undecodable) ? Admit(transaction) : undecodable;
    }

    /// <summary>Has the next block write this oracle price, and the simulated market quote around it.</summary>
    public void SetPrice(LocalMarket market, decimal price)
    {
        _simulation.Find(each => each.Market.Id == market.Id)?.Oracle.Anchor(price);
        _engine.SetOraclePrice(market.Id, LocalMarket.ToOraclePrice(price));
    }

    /// <summary>Makes a block that lists a market.</summary>
    public void List(LocalMarket market, long time)
    {
        var first = Events.Count;
        _engine.AddMarket(market.Spec);
        MakeBlock(time);
        Events.Insert(Events.FindIndex(first, each => each is MarketAdded), new MarketListed(market.Pair, market.Spec));
    }

    /// <summary>Has the next block put a market into final settlement.</summary>
    public void Delist(MarketId market)
    {
        _simulation.RemoveAll(each => each.Market.Id == market);
        _engine.SetStatus(market, MarketStatus.FinalSettlement);
    }

    /// <summary>Fixes a market's 8-hour funding rate, or has it computed again.</summary>
    public void SetFundingRate(MarketId market, int? ratePpm)
    {
        _engine.SetFundingRate(market, ratePpm);
        ForecastFunding();
        Events.Add(new FundingForced());
    }

    /// <summary>Makes a block at this time, or just after the last one if that is later.</summary>
    public void MakeBlock(long time)
    {
        _simulation.ForEach(market => market.Act());
        var previous = Latest;
        Latest = new(previous.Height + 1, Math.Max(time, previous.Time + 1));
        var first = Events.Count;
        Events.Add(new BlockBegan(Latest));
        _engine.CommitBlock(new(Latest.Time / Second));
        Include(_mempool.TakeBlock(), _orders.ReadBlock(Events.Skip(first)));
        if (Latest.Time / Minute != previous.Time / Minute)
        {
            ForecastFunding();
        }
    }

    private NodeError? Admit(Transaction transaction)
    {
        var error = TransactionChecks.Check(transaction, (OwnHeight?.Invoke() ?? Latest.Height) + 1)
            ?? TransactionChecks.CheckFee(transaction)
            ?? new Authentication(Accounts, transaction, Latest.Time).Check()
            ?? Interference?.Invoke(transaction);
        if (error is not null)
        {
            return error;
        }

        // A node that is behind admits what has expired on the chain, and no proposer takes it from there.
        if (transaction.LastBlock <= Latest.Height && transaction.LastBlock > OwnHeight?.Invoke())
        {
            return null;
        }

        if (transaction.HasOrders && _orders.Send(transaction) is { } refusal)
        {
            return refusal;
        }

        _mempool.Add(transaction);
        if (!transaction.IsShortTerm)
        {
            Accounts.Admit(transaction);
        }

        return null;
    }

    // The first transaction of a block is the proposer's own, with the fills.
    private void Include(List<Transaction> block, Dictionary<Transaction, NodeError> failures)
    {
        Accounts.CommitSequences();
        foreach (var (index, transaction) in block.Index())
        {
            var failure = Accounts.Deliver(transaction) ?? failures.GetValueOrDefault(transaction);
            Transactions.Add(new(transaction.Bytes.ToByteArray(), Latest, index + 1, failure));
        }
    }

    private void ForecastFunding() => Events.AddRange(_engine.GetMarkets().Select(market => new FundingForecast(market.Spec.Id, market.NextFundingRatePpm)));
}
