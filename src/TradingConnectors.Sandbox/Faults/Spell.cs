using TradingConnectors.Local;

namespace TradingConnectors.Sandbox;

/// <summary>A fault that lasts a while, and has no chance until that is over. Times are Unix milliseconds. It is not thread-safe.</summary>
internal sealed class Spell(FaultPlan faults, Fault fault)
{
    private long _until;

    public bool IsOn(long now) => now < _until;

    /// <summary>Gives the fault a chance, and tells whether it has begun now.</summary>
    public bool TryBegin(long now)
    {
        if (IsOn(now) || !faults.Fires(fault))
        {
            return false;
        }

        _until = now + (long)faults.DurationOf(fault).TotalMilliseconds;
        return true;
    }
}
