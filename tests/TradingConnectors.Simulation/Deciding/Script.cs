using TradingConnectors.Simulation.Checking;
using TradingConnectors.Simulation.World;

namespace TradingConnectors.Simulation.Deciding;

/// <summary>What the simulated strategy shares with the world across its runs: where its orders come from, and what it has done and noticed.</summary>
internal sealed class Script(Market market, Random random, int orders, bool placesExits)
{
    public History History { get; } = new();

    public List<Violation> Violations { get; } = [];

    public Random Random => random;

    public Sabotage Sabotage { get; init; }

    /// <summary>Called in each callback that places or cancels an order.</summary>
    public required Action Decided { get; init; }

    public int Decisions { get; private set; }

    public bool IsOver => Decisions >= orders || HasTimeRunOut;

    public bool HasTimeRunOut { get; set; }

    public bool CancelsAll { get; set; }

    public int HeldFills { get; set; }

    public int Corrections { get; set; }

    public int Callbacks { get; set; }

    /// <summary>In how many callbacks the connector's own position differed from the strategy's.</summary>
    public int CallbacksBehind { get; set; }

    public OrderRequest NextOrder()
    {
        Decisions++;
        var request = market.MakeOrder(isOwn: true);
        return placesExits ? request : request with { ReduceOnly = false };
    }
}
