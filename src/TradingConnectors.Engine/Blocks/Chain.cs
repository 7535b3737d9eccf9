namespace TradingConnectors.Engine;

/// <summary>The parts of one run of the engine, wired together. A restart makes them afresh from committed state.</summary>
internal sealed class Chain
{
    public Chain(ChainState state)
    {
        State = state;
        Ledger = new(state);
        Store = new(state);
        Checks = new(state);
        Matcher = new(state, Ledger);
        ShortTerm = new(state, Matcher);
        Stateful = new(state, Store, Checks);
        MarketUpdates = new(state, Store);
        Refill = new(state, Matcher, Store);
        Blocks = new(this);
    }

    public ChainState State { get; }

    public Ledger Ledger { get; }

    public OrderStore Store { get; }

    public StatefulChecks Checks { get; }

    public Matcher Matcher { get; }

    public ShortTermOrders ShortTerm { get; }

    public StatefulOrders Stateful { get; }

    public MarketUpdates MarketUpdates { get; }

    public BookRefill Refill { get; }

    public BlockCycle Blocks { get; }
}
