namespace TradingConnectors.Engine;

/// <summary>
/// A dYdX-v4-style chain with one validator, as a deterministic state machine with no clock, thread or I/O.
/// It is not thread-safe. A message that the chain would refuse gets its <see cref="ChainError"/>, and null means
/// that it was admitted; exceptions are for misuse.
/// </summary>
internal sealed class MatchingEngine
{
    private static readonly Holdings Nothing = new();

    private readonly ChainState _state;
    private readonly ShortTermOrders _shortTerm;
    private readonly StatefulOrders _stateful;
    private readonly BlockCycle _blocks;

    /// <param name="genesis">The starting state.</param>
    /// <param name="onEvent">Runs in the middle of a change, so it must neither throw nor call the engine.</param>
    public MatchingEngine(Genesis genesis, Action<EngineEvent> onEvent)
    {
        _state = new(genesis, onEvent);
        var matcher = new Matcher(_state);
        _shortTerm = new(_state, matcher);
        _stateful = new(_state);
        _blocks = new(_state, matcher, _shortTerm, _stateful);
    }

    /// <summary>The height of the last committed block.</summary>
    public BlockHeight Height => _state.Height;

    /// <summary>The time of the last committed block.</summary>
    public BlockTime Time => _state.Time;

    /// <summary>Committed fees less rebates, in quote quantums.</summary>
    public ExactInt FeesCollected => _state.FeesCollected;

    /// <summary>A short-term order meets the book at once; a stateful one only after the block that stores it.</summary>
    public ChainError? Place(Order order)
    {
        if (StatelessChecks.Check(order) is { } malformed)
        {
            return malformed;
        }

        if (_state.FindMarket(order.Id.Market) is not { } market)
        {
            return ChainError.InvalidClob;
        }

        return StateChecks.CheckGrid(market, order) ?? (order.Id.IsShortTerm ? _shortTerm.Place(market, order) : _stateful.Place(market, order));
    }

    /// <summary>A short-term cancel acts at once; a stateful one in the next block, after that block's fills.</summary>
    public ChainError? Cancel(in Cancellation cancel) =>
        StatelessChecks.Check(cancel)
        ?? (cancel.Id.IsShortTerm ? _shortTerm.Cancel(cancel.Id, cancel.GoodTilBlock) : _stateful.Cancel(cancel.Id, cancel.GoodTilBlockTime));

    /// <summary>Admission says nothing about any one id in the batch.</summary>
    public ChainError? Cancel(BatchCancellation batch) => StatelessChecks.Check(batch) ?? _shortTerm.Cancel(batch);

    /// <summary>Has the next block write this price, after its fills and transactions.</summary>
    public void SetOraclePrice(MarketId market, ulong price)
    {
        ArgumentOutOfRangeException.ThrowIfZero(price);
        _blocks.ProposeOraclePrice(_state.GetMarket(market), price);
    }

    /// <summary>Adds quote quantums, or takes them if negative, at once and without a margin check. Queued matches stand.</summary>
    public void Deposit(SubaccountId id, ExactInt usdc)
    {
        var subaccount = _state.GetSubaccount(id);
        subaccount.Committed.Usdc += usdc;
        subaccount.Optimistic.Usdc += usdc;
    }

    /// <summary>Commits the next block, and then places its new orders and those that traded, which may match again.</summary>
    public void CommitBlock(BlockTime time)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(time.Seconds, Time.Seconds, nameof(time));
        _blocks.Run(time);
    }

    /// <summary>Committed quote quantums.</summary>
    public ExactInt GetUsdc(SubaccountId id) => Committed(id).Usdc;

    /// <summary>Committed quantums, negative when short.</summary>
    public ExactInt GetPosition(SubaccountId id, MarketId market) => Committed(id).PositionIn(_state.GetMarket(market));

    /// <summary>Committed collateral and margin.</summary>
    public Risk GetRisk(SubaccountId id) => Committed(id).GetRisk();

    /// <summary>The optimistic book: up to that many levels of a side, best first.</summary>
    public PriceLevel[] GetLevels(MarketId market, OrderSide side, int depth) => _state.GetMarket(market).Book.GetLevels(side, depth);

    /// <summary>The optimistic fill amount of an id, for as long as the chain keeps it.</summary>
    public Quantums GetFilled(in OrderId id) => _state.FindSubaccount(id.Subaccount)?.Find(id)?.Filled ?? default;

    /// <summary>How many order ids the engine remembers, which is what its memory grows with. This visits every subaccount.</summary>
    public int CountRememberedIds() => _state.Subaccounts.Sum(subaccount => subaccount.RecordCount);

    private Holdings Committed(SubaccountId id) => _state.FindSubaccount(id)?.Committed ?? Nothing;
}
