namespace TradingConnectors.Local;

internal static class Timers
{
    /// <summary>Runs an action once, on the clock's own timer, so that a fake clock has run it by the time it has advanced.</summary>
    public static void After(this TimeProvider clock, TimeSpan delay, Action action)
    {
        ITimer? timer = null;
        timer = clock.CreateTimer(_ => Fire(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        timer.Change(delay, Timeout.InfiniteTimeSpan);

        void Fire()
        {
            timer?.Dispose();
            action();
        }
    }
}
