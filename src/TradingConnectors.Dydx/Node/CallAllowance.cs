using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>
/// Keeps the calls to one node within its limit for a minute, and pauses them when it refuses one. An exit is counted and never
/// held back, since only the node knows for certain that it has no room. It is thread-safe.
/// </summary>
internal sealed class CallAllowance
{
    // A gateway refuses a call now and then for no reason, which must not cost the bot its allowance.
    private const int RefusalsToLearn = 4;
    private const int FewestCallsToLearn = 30;

    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan RefusalSpacing = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan LearnedFor = TimeSpan.FromMinutes(10);

    private readonly Lock _gate = new();
    private readonly Queue<long> _servedAt = new();
    private readonly string _host;
    private readonly TimeProvider _time;
    private readonly bool _mayLearn;
    private readonly Action<TimeSpan> _waited;
    private readonly ILogger _logger;
    private readonly Limit _stated;
    private Limit? _learned;
    private int _refusals;
    private long _refusedAt;

    public CallAllowance(Uri node, VenueSettings settings, Action<TimeSpan> waited, ILogger logger)
    {
        (_host, _time, _mayLearn, _waited, _logger) = (node.Authority, settings.TimeProvider, settings.RateLimits is not null, waited, logger);
        _stated = NewLimit(settings.CallsPerMinute(node));
    }

    /// <summary>Whether the count of calls leaves room for an exit now.</summary>
    public bool HasRoomForExit => Current.Limiter.WaitFor(1, RequestPriority.Cancel) <= TimeSpan.Zero;

    private Limit Current => Volatile.Read(ref _learned) is { } learned && _time.GetElapsedTime(learned.Since) < LearnedFor ? learned : _stated;

    /// <exception cref="NoRoomException">The call would have to wait longer than it may.</exception>
    public async ValueTask SpendAsync(NodeCall call, CancellationToken cancellationToken)
    {
        var limit = Current;
        if (call.IsExit)
        {
            limit.Limiter.Charge(1, call.Priority);
        }
        else if (!await limit.Limiter.TryAcquireAsync(1, call.Priority, call.MaxWait, cancellationToken).ConfigureAwait(false))
        {
            throw NoRoom(limit, call);
        }
    }

    /// <summary>Waits until a call would fit, and spends nothing.</summary>
    /// <exception cref="NoRoomException">That would take longer than the call may wait.</exception>
    public async ValueTask UntilRoomAsync(NodeCall call, CancellationToken cancellationToken)
    {
        var limit = Current;
        var wait = limit.Limiter.WaitFor(1, call.Priority);
        if (call.IsExit || wait <= TimeSpan.Zero)
        {
            return;
        }

        if (wait > call.MaxWait)
        {
            throw NoRoom(limit, call);
        }

        // A timer counts whole milliseconds.
        await Task.Delay(wait + TimeSpan.FromMilliseconds(1), _time, cancellationToken).ConfigureAwait(false);
        _waited(wait);
    }

    public void NoteServed()
    {
        Current.Limiter.NoteSuccess();
        lock (_gate)
        {
            _refusals = 0;
            _servedAt.Enqueue(_time.GetTimestamp());
            ForgetOldCalls();
        }
    }

    /// <summary>Pauses all but exits. A node that goes on refusing has a lower limit than was known: what it served in the last minute.</summary>
    public void NoteRefused()
    {
        lock (_gate)
        {
            Current.Limiter.BackOff();

            // Calls that were in flight together are refused together, and count once.
            if (_refusals > 0 && _time.GetElapsedTime(_refusedAt) < RefusalSpacing)
            {
                return;
            }

            _refusedAt = _time.GetTimestamp();
            ForgetOldCalls();
            var served = _servedAt.Count;
            if (++_refusals == RefusalsToLearn && _mayLearn && served >= FewestCallsToLearn && served < (Current.Calls ?? int.MaxValue))
            {
                var learned = NewLimit(served);
                learned.Limiter.Charge(served, RequestPriority.Trading);
                Volatile.Write(ref _learned, learned);
                _logger.NodeLimitLearned(_host, served);
            }
        }
    }

    private Limit NewLimit(int? calls) => new(calls, new RateLimiter(calls ?? int.MaxValue, Minute, _time) { Waited = _waited }, _time.GetTimestamp());

    private void ForgetOldCalls()
    {
        while (_servedAt.TryPeek(out var oldest) && _time.GetElapsedTime(oldest) >= Minute)
        {
            _servedAt.Dequeue();
        }
    }

    private NoRoomException NoRoom(Limit limit, NodeCall call)
    {
        var rule = limit.Calls is { } calls ? FormattableString.Invariant($"allows {calls:N0} calls a minute, and what is left is kept for exits") : "has refused calls for its rate limit";
        return new NoRoomException($"The node at {_host} {rule}. {Endings.TryAgainIn(limit.Limiter.WaitFor(1, call.Priority))}");
    }

    private sealed record Limit(int? Calls, RateLimiter Limiter, long Since);
}
