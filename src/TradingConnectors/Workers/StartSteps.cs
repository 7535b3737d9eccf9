using Microsoft.Extensions.Logging;

namespace TradingConnectors.Workers;

/// <summary>
/// Repeats each step of a start on its own. A step may be several requests, and nothing is at stake yet, so it gets more
/// attempts than an order does.
/// </summary>
internal sealed class StartSteps(VenueCalls calls, Clock clock, ILogger logger, CancellationToken stopped)
{
    // A wrong address fails at the connection, and should not take long to say so.
    private const int MaxConnections = 10;
    private const int MaxReads = 30;

    private static readonly TimeSpan LongestStep = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(1);

    public Task ConnectAsync(Func<CancellationToken, Task> connect) => RepeatAsync("connect", MaxConnections, () => calls.QueryAsync(async token =>
    {
        await connect(token);
        return true;
    }));

    public Task<T> ReadAsync<T>(string action, Func<CancellationToken, Task<T>> read) => RepeatAsync(action, () => calls.QueryAsync(read));

    /// <summary>For a step that has a timeout of its own.</summary>
    public Task<T> RepeatAsync<T>(string action, Func<Task<T>> step) => RepeatAsync(action, MaxReads, step);

    // These say that the options or the account are wrong, or ask for what the venue lacks, which no other attempt would mend.
    // A plain ConnectorException is the connector's own, about an unknown pair or around a venue's error.
    private static bool IsLasting(Exception error) => error.GetType() == typeof(ConnectorException)
        ? error.InnerException is null || IsLasting(error.InnerException)
        : error is VenueSetupException or NotSupportedException;

    private async Task<T> RepeatAsync<T>(string action, int maxAttempts, Func<Task<T>> step)
    {
        var deadline = clock.Elapsed + LongestStep;
        for (var attempts = 1; ; attempts++)
        {
            try
            {
                return await step();
            }
            catch (Exception error) when (attempts < maxAttempts && clock.Elapsed < deadline && !IsLasting(error) && !stopped.IsCancellationRequested)
            {
                logger.WillRetry(action, VenueCalls.Describe(error));
            }

            await clock.DelayAsync(Backoff.Pause(calls.Settings.RetryDelay, attempts - 1, LongestPause), stopped);
        }
    }
}
