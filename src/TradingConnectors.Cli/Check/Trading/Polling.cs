namespace TradingConnectors.Cli;

internal static class Polling
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(10);

    /// <summary>Waits until something in memory holds. False means that the time ran out first.</summary>
    public static async Task<bool> UntilAsync(Func<bool> holds, TimeSpan timeout, CancellationToken cancellationToken)
    {
        var start = TimeProvider.System.GetTimestamp();
        while (!holds())
        {
            if (timeout != Timeout.InfiniteTimeSpan && TimeProvider.System.GetElapsedTime(start) >= timeout)
            {
                return false;
            }

            await Task.Delay(Interval, cancellationToken);
        }

        return true;
    }
}
