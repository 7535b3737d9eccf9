using Microsoft.Extensions.Logging;
using TradingConnectors.Venues;

namespace TradingConnectors.Runtime;

/// <summary>Whether orders may go out. Used under the gate.</summary>
internal sealed class ConnectionStatus(string venue, EventHub events, ILogger logger)
{
    private bool _caughtUp;
    private int _reconciledEpoch;

    /// <summary>Whether the account's starting state has been read.</summary>
    public bool HasBaseline { get; set; }

    public bool HasStarted { get; private set; }

    /// <summary>Whether state has come from a journal, and what happened since is not all known yet.</summary>
    public bool IsRecovering { get; set; }

    public bool IsStopping { get; set; }

    public bool IsStreamUp { get; private set; } = true;

    /// <summary>Changes with every loss and return of the stream. A reconciliation that spans a change has not caught up.</summary>
    public int StreamEpoch { get; private set; }

    public bool IsReady => HasStarted && _caughtUp && !IsStopping;

    public Refusal? RefusalFor(OrderRequest request)
    {
        if (IsStopping)
        {
            return Refusals.Stopped;
        }

        if (!HasStarted)
        {
            return Refusals.NotStarted;
        }

        // Getting out of a position must not depend on the stream.
        return _caughtUp || request.ReduceOnly ? null : IsRecovering ? Refusals.Recovering : Refusals.StreamDown;
    }

    public void Started(int epoch)
    {
        HasStarted = true;
        CaughtUp(epoch);
    }

    public void Recovered()
    {
        IsRecovering = false;
        CaughtUp(_reconciledEpoch);
    }

    public void CaughtUp(int epoch)
    {
        _reconciledEpoch = epoch;
        if (!_caughtUp && HasStarted && !IsRecovering && IsStreamUp && epoch == StreamEpoch)
        {
            _caughtUp = true;
            events.Publish(new ConnectionChanged(true, "The streams are up and the account is reconciled."));
            logger.Ready(venue);
        }
    }

    public void StreamLost(string cause)
    {
        StreamEpoch++;
        _caughtUp = false;
        if (IsStreamUp)
        {
            IsStreamUp = false;
            events.Publish(new ConnectionChanged(false, cause));
            logger.StreamLost(venue, cause);
        }
    }

    public void StreamRestored()
    {
        StreamEpoch++;
        IsStreamUp = true;
    }
}
