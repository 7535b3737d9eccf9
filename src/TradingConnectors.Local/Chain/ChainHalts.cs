namespace TradingConnectors.Local;

/// <summary>Lets the fault plans of the venues that have connected stop the clock's blocks for a while.</summary>
internal sealed class ChainHalts
{
    private readonly List<FaultPlan> _plans = [];
    private DateTimeOffset _until;

    public void Follow(FaultPlan plan)
    {
        if (!_plans.Contains(plan))
        {
            _plans.Add(plan);
        }
    }

    /// <summary>Whether the block that is due then is left out.</summary>
    public bool Skips(DateTimeOffset due)
    {
        if (due >= _until && _plans.Find(plan => plan.Fires(Fault.HaltedChain)) is { } halting)
        {
            _until = due + halting.DurationOf(Fault.HaltedChain);
        }

        return due < _until;
    }
}
