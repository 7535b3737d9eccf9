using TradingConnectors.Local;

namespace TradingConnectors.Sandbox;

/// <summary>The state of one moment, which queries are answered from while a fault makes them lag. It is not thread-safe.</summary>
internal sealed class StaleCopy<T>(FaultPlan faults, Fault fault, Func<T> copy)
    where T : class
{
    private readonly FaultPeriod _period = new(faults, fault);
    private T? _copy;

    /// <summary>The copy, or null if nothing lags at this time in Unix milliseconds.</summary>
    public T? At(long now) => _copy = _period.IsOn(now) ? _copy : null;

    /// <summary>Gives the fault a chance. Call it before a request runs, so that the request's own effects can be missing.</summary>
    public void Consider(long now)
    {
        if (_period.TryBegin(now))
        {
            _copy = copy();
        }
    }
}
