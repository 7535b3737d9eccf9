using System.Threading.Channels;
using Microsoft.Extensions.Time.Testing;

namespace TradingConnectors.Sandbox.Tests;

/// <summary>A fake clock that tells when the server has begun to wait, so that a test never advances it too early.</summary>
internal sealed class WatchedClock(FakeTimeProvider inner) : TimeProvider
{
    private readonly Channel<TimeSpan> _waits = Channel.CreateUnbounded<TimeSpan>();

    public override DateTimeOffset GetUtcNow() => inner.GetUtcNow();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = inner.CreateTimer(callback, state, dueTime, period);
        if (dueTime > TimeSpan.Zero && period == Timeout.InfiniteTimeSpan)
        {
            _waits.Writer.TryWrite(dueTime);
        }

        return timer;
    }

    public Task<TimeSpan> NextWaitAsync() => _waits.Reader.ReadAsync(Cancellation).AsTask().WaitAsync(TimeSpan.FromMinutes(2), Cancellation);

    public async Task PassNextWaitAsync() => inner.Advance(await NextWaitAsync());
}
