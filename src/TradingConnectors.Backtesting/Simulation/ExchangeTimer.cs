namespace TradingConnectors.Backtesting;

/// <summary>Wakes an exchange that no backtest drives, when its next entry is due. It is used under the exchange's lock.</summary>
internal sealed class ExchangeTimer(TimeProvider clock, Action wake) : IDisposable
{
    // The date may be set while the timer runs, and a timer cannot wait for months.
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(1);

    private readonly ITimer _timer = clock.CreateTimer(_ => wake(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);

    public void WakeAt(DateTimeOffset? time)
    {
        if (time - clock.GetUtcNow() is { } wait)
        {
            // A timer counts whole milliseconds, and would otherwise fire just too early.
            _timer.Change(TimeSpan.FromMilliseconds(Math.Clamp(Math.Ceiling(wait.TotalMilliseconds), 1, LongestWait.TotalMilliseconds)), Timeout.InfiniteTimeSpan);
        }
    }

    public void Dispose() => _timer.Dispose();
}
