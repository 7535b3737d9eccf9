namespace TradingConnectors.Sandbox;

/// <summary>Says when blocks are due, on a clock's timer. It has no thread of its own.</summary>
internal sealed class BlockClock : IAsyncDisposable
{
    private const long Minute = 60_000;
    private const long LeapStep = 30_000;
    private const long LongestLeap = 8 * 24 * 60 * Minute;

    private readonly Lock _gate = new();
    private readonly TimeProvider _clock;
    private readonly long _interval;
    private readonly Action<IReadOnlyList<long>> _makeBlocks;
    private readonly ITimer _timer;
    private long _nextDue;
    private Exception? _firstFault;

    /// <summary>Starts the timer. The callback gets the times of the due blocks in Unix milliseconds, and is never run twice at once.</summary>
    public BlockClock(TimeProvider clock, TimeSpan interval, Action<IReadOnlyList<long>> makeBlocks)
    {
        _clock = clock;
        _interval = (long)interval.TotalMilliseconds;
        _makeBlocks = makeBlocks;
        _nextDue = clock.GetUtcNow().ToUnixTimeMilliseconds() + _interval;
        _timer = clock.CreateTimer(_ => Tick(), null, interval, interval);
    }

    /// <summary>Stops the timer, and throws if a block ever did.</summary>
    public async ValueTask DisposeAsync()
    {
        await _timer.DisposeAsync().ConfigureAwait(false);
        if (_firstFault is { } fault)
        {
            throw new InvalidOperationException($"A block of the sandbox was cut short: {fault.Message}", fault);
        }
    }

    private void Tick()
    {
        // Ticks must not pile up behind a slow block. A later one catches up.
        if (_gate.IsHeldByCurrentThread || !_gate.TryEnter())
        {
            return;
        }

        try
        {
            if (DueTimes() is { Count: > 0 } times)
            {
                _makeBlocks(times);
            }
        }
        catch (Exception fault)
        {
            // On a timer's thread it would end the process, which may be someone's test run.
            _firstFault ??= fault;
        }
        finally
        {
            _gate.Exit();
        }
    }

    // On the system clock a pause is a halted chain. Another clock may leap: its last minute gets every block,
    // and the time before that enough of them for each TWAP slice and funding payment.
    private List<long> DueTimes()
    {
        var now = _clock.GetUtcNow().ToUnixTimeMilliseconds();
        if (_clock == TimeProvider.System)
        {
            return [now];
        }

        var times = new List<long>();
        _nextDue = Math.Max(_nextDue, now - LongestLeap);
        while (_nextDue <= now)
        {
            times.Add(_nextDue);
            _nextDue += now - _nextDue > Minute ? (LeapStep + _interval - 1) / _interval * _interval : _interval;
        }

        return times;
    }
}
