using TradingConnectors.Local;

namespace TradingConnectors.Sandbox;

/// <summary>
/// The faults of one socket. TCP neither repeats, reorders nor drops, so these happen to news before it becomes a frame,
/// and a frame's number does not show them. Times are Unix milliseconds. It is not thread-safe.
/// </summary>
internal sealed class FaultyStream(ClientSocket socket, FaultPlan faults)
{
    private readonly PriorityQueue<Action, (long Due, long Number)> _held = new();
    private readonly FaultPeriod _silence = new(faults, Fault.SilentStream);
    private readonly SecondMarks _seconds = new();
    private long _lastNumber;
    private bool _isBroken;

    /// <summary>Sends a frame, unless the socket has been cut or has fallen silent.</summary>
    public void Send(string frame)
    {
        if (!_isBroken)
        {
            socket.Send(frame);
        }
    }

    /// <summary>Passes on news about an account: at once, later, twice or never.</summary>
    public void Carry(Action deliver, long now)
    {
        ConsiderBreaking(now);
        if (_isBroken)
        {
            return;
        }

        var fault = _held.Count < ServerLimits.HeldMessages ? faults.FirstToFire(Fault.DroppedMessage, Fault.ReorderedMessage, Fault.RepeatedMessage) : null;
        if (fault is null or Fault.RepeatedMessage)
        {
            deliver();
        }

        if (fault is Fault.ReorderedMessage or Fault.RepeatedMessage)
        {
            _held.Enqueue(deliver, (now + (long)faults.DurationOf(fault.Value).TotalMilliseconds, ++_lastNumber));
        }
    }

    /// <summary>Call whenever a block is due. Delivers what has been held long enough, and cuts a socket whose silence is over.</summary>
    public void Tick(long now)
    {
        if (_seconds.IsNew(now))
        {
            ConsiderBreaking(now);
        }

        while (_held.TryPeek(out _, out var place) && place.Due <= now)
        {
            _held.Dequeue()();
        }

        // What a silent socket has swallowed is gone, and a live connection cannot skip frames.
        if (_isBroken && !_silence.IsOn(now))
        {
            socket.Drop();
        }
    }

    private void ConsiderBreaking(long now)
    {
        if (!_isBroken && faults.Fires(Fault.CutStream))
        {
            _isBroken = true;
            socket.Drop();
        }

        _isBroken = _isBroken || _silence.TryBegin(now);
    }
}
