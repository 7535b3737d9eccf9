using TradingConnectors.Local;

namespace TradingConnectors.Sandbox;

/// <summary>A fault that lasts for a period, and cannot fire again until that is over. Times are Unix milliseconds. It is not thread-safe.</summary>
internal sealed class FaultPeriod(FaultPlan faults, Fault fault)
{
    private long _until;

    public bool IsOn(long now) => now < _until;

    /// <summary>Decides whether the fault fires, and returns true if a new period has begun.</summary>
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
