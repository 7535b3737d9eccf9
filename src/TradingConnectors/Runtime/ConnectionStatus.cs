using Microsoft.Extensions.Logging;
using TradingConnectors.Tracking;
using TradingConnectors.Venues;

namespace TradingConnectors.Runtime;

/// <summary>Whether orders may go out. Used under the gate.</summary>
internal sealed class ConnectionStatus(string venue, EventHub events, ILogger logger)
{
    private readonly List<TrackedOrder> _unresolved = [];
    private bool _caughtUp;
    private Refusal _notCaughtUp = Refusals.StreamDown;
    private int _reconciledEpoch;

    /// <summary>Whether the account's starting state has been read.</summary>
    public bool HasBaseline { get; set; }

    public bool HasStarted { get; private set; }

    /// <summary>Whether state has come from a journal, and what happened since is not all known yet.</summary>
    public bool IsRecovering { get; set; }

    public bool IsStopping { get; set; }

    /// <summary>While a stop waits for its orders: which new ones it still takes.</summary>
    public Func<TrackedOrder, bool>? IsTakenWhileStopping { get; set; }

    public bool IsStreamUp { get; private set; } = true;

    /// <summary>Changes with every loss and return of the stream. A reconciliation that spans a change has not caught up.</summary>
    public int StreamEpoch { get; private set; }

    public bool IsReady => HasStarted && _caughtUp && !IsStopping;

    public IEnumerable<string> HeldBackPairs => _unresolved.Where(order => order.IsInDoubt).Select(order => order.Terms.TradingPair).Distinct();

    public Refusal? RefusalFor(TrackedOrder order)
    {
        if (IsStopping && IsTakenWhileStopping?.Invoke(order) != true)
        {
            return Refusals.Stopped;
        }

        if (!HasStarted)
        {
            return Refusals.NotStarted;
        }

        // Getting out of a position must not depend on the stream.
        if (order.IsExit)
        {
            return null;
        }

        if (!_caughtUp)
        {
            return IsRecovering ? Refusals.Recovering : _notCaughtUp;
        }

        return _unresolved.Count == 0 ? null : RefusalOnPair(order.Terms.TradingPair);
    }

    public void Started(int epoch)
    {
        HasStarted = true;
        CaughtUp(epoch);
    }

    /// <summary>The restart is over, except on the pairs of these orders, which are still in doubt.</summary>
    public void Recovered(List<TrackedOrder> unresolved)
    {
        foreach (var order in unresolved)
        {
            _unresolved.Add(order);
            logger.PairHeldBack(order.Id, order.Terms.TradingPair);
        }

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

    /// <summary>The account cannot be read, so what the connector knows of it may be wrong. A complete reading makes it ready again.</summary>
    public void ReconciliationFailed(string cause)
    {
        if (_caughtUp)
        {
            _caughtUp = false;
            _notCaughtUp = Refusals.NotReconciled(cause);
            events.Publish(new ConnectionChanged(false, $"The account cannot be reconciled: {cause}"));
            logger.NotReady(venue, cause);
        }
    }

    public void StreamLost(string cause)
    {
        StreamEpoch++;
        _notCaughtUp = Refusals.StreamDown;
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

    private Refusal? RefusalOnPair(string pair)
    {
        _unresolved.RemoveAll(order => !order.IsInDoubt);
        return _unresolved.Find(order => order.Terms.TradingPair == pair) is { } unresolved ? Refusals.HeldBack(pair, unresolved.Id) : null;
    }
}
