namespace TradingConnectors.Transport;

/// <summary>
/// What one connection has to send and when, and when its server is overdue. The essential subscriptions go first, and
/// the optional ones only once those are acknowledged. Times count from any one origin. Not thread-safe.
/// </summary>
internal sealed class ConnectionSchedule(SocketSettings settings, string ping, IEnumerable<Subscription> essential, OptionalSubscriptions optional)
{
    private readonly List<Subscription> _unacknowledged = [.. essential];
    private TimeSpan? _openedAt;
    private TimeSpan _lastPing;

    public TimeSpan LastHeard { get; set; }

    /// <summary>When the last essential subscription was acknowledged; null until then.</summary>
    public TimeSpan? WorkingSince { get; private set; }

    /// <summary>The messages to send now, and when to ask again if nothing happens before. The first call starts the timeouts.</summary>
    /// <exception cref="TimeoutException">The server is overdue.</exception>
    public (List<string> Messages, TimeSpan NextAt) Tend(TimeSpan now)
    {
        var messages = new List<string>();
        if (_openedAt is null)
        {
            _openedAt = _lastPing = LastHeard = now;
            messages.AddRange(_unacknowledged.Select(subscription => subscription.Request));
        }

        var silentAt = LastHeard + settings.SilenceTimeout;
        if (silentAt <= now)
        {
            throw new TimeoutException(FormattableString.Invariant($"the server was silent for {settings.SilenceTimeout.TotalSeconds} s"));
        }

        var subscriptionsAt = WorkingSince is { } since ? optional.Tend(now, since, messages) : _openedAt.Value + settings.ResponseTimeout;
        if (WorkingSince is null && subscriptionsAt <= now)
        {
            throw new TimeoutException($"the server did not acknowledge the subscription to {_unacknowledged[0].Key}");
        }

        if (_lastPing + settings.PingInterval <= now)
        {
            _lastPing = now;
            messages.Add(ping);
        }

        return (messages, new[] { silentAt, subscriptionsAt, _lastPing + settings.PingInterval }.Min());
    }

    /// <summary>Records an answer. True means that the connection works from now on.</summary>
    public bool Apply(SubscriptionAnswer answer, TimeSpan now)
    {
        optional.Apply(answer, now);
        if (_openedAt is null || answer.Refusal is not null || _unacknowledged.RemoveAll(each => each.Key == answer.Key) == 0 || _unacknowledged.Count > 0)
        {
            return false;
        }

        WorkingSince = now;
        return true;
    }
}
