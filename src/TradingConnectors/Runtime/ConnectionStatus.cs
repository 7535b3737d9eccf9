using Microsoft.Extensions.Logging;
using TradingConnectors.Venues;

namespace TradingConnectors.Runtime;

/// <summary>Whether orders may go out. Used under the gate.</summary>
internal sealed class ConnectionStatus(string venue, EventHub events, ILogger logger)
{
    private bool _caughtUp;

    /// <summary>Whether the account's starting state has been read.</summary>
    public bool HasBaseline { get; set; }

    public bool HasStarted { get; private set; }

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
        return _caughtUp || request.ReduceOnly ? null : Refusals.StreamDown;
    }

    public void Started(int epoch)
    {
        HasStarted = true;
        CaughtUp(epoch);
    }

    public void CaughtUp(int epoch)
    {
        if (!_caughtUp && HasStarted && IsStreamUp && epoch == StreamEpoch)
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
