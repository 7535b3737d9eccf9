namespace TradingConnectors.Cli;

/// <summary>What is measured in the same way on any server: its latency and its clock.</summary>
internal static class ServerChecks
{
    private const int FewestSamples = 2;
    private const int MostSamples = 4;

    // A slow server gets fewer samples, so that it is reported as slow and not as silent.
    private static readonly TimeSpan SamplingTime = TimeSpan.FromSeconds(1.5);

    /// <summary>Makes a few cheap requests. The first opens the connection, so its time counts only if there is no other.</summary>
    public static async Task<Finding> MeasureLatencyAsync(string host, Func<CancellationToken, Task> ask, string adviceIfSlow, CancellationToken token)
    {
        var start = TimeProvider.System.GetTimestamp();
        var times = new List<TimeSpan>();
        Exception? failure = null;
        for (var sample = 0; sample < FewestSamples || (sample < MostSamples && TimeProvider.System.GetElapsedTime(start) < SamplingTime); sample++)
        {
            var asked = TimeProvider.System.GetTimestamp();
            try
            {
                await ask(token);
                times.Add(TimeProvider.System.GetElapsedTime(asked));
            }
            catch (Exception error) when (!token.IsCancellationRequested)
            {
                failure = error;
                await Task.Delay(Check.RetryPause, token);
            }
        }

        if (times.Count == 0)
        {
            throw failure!;
        }

        var latency = Figures.Median(times.Count > 1 ? times[1..] : times);
        var finding = Finding.Grade(latency, TimeSpan.FromMilliseconds(500), TimeSpan.FromSeconds(2), $"{host} answers in {Figures.Duration(latency)}.", adviceIfSlow);
        return failure is null || finding.IsFailure ? finding : Finding.Warn($"{host} answers in {Figures.Duration(latency)}, but not every time. {Check.Describe(failure)}", Advice.Network);
    }

    /// <summary>How far the server's clock is ahead of this machine's, at the least: it was read at some time during the request.</summary>
    public static async Task<TimeSpan> ReadOffsetAsync(Func<CancellationToken, Task<DateTimeOffset>> readTime, CancellationToken token)
    {
        var asked = DateTimeOffset.UtcNow;
        var time = await readTime(token);
        var answered = DateTimeOffset.UtcNow;
        if (time > answered)
        {
            return time - answered;
        }

        return time < asked ? time - asked : TimeSpan.Zero;
    }

    public static async Task<Finding> CompareClocksAsync(Func<CancellationToken, Task<DateTimeOffset>> readTime, CancellationToken token)
    {
        // One server behind a load balancer can be late, so the nearer of two readings counts.
        TimeSpan[] offsets = [await ReadOffsetAsync(readTime, token), await ReadOffsetAsync(readTime, token)];
        var offset = offsets.MinBy(each => each.Duration());
        return Finding.Grade(
            offset.Duration(),
            TimeSpan.FromSeconds(2),
            TimeSpan.FromSeconds(10),
            offset == TimeSpan.Zero
                ? "This machine's clock agrees with the exchange's."
                : $"This machine's clock is {Figures.Duration(offset.Duration())} {(offset > TimeSpan.Zero ? "behind" : "ahead of")} the exchange's.",
            "Deadlines and the age of data depend on it: turn on time synchronisation (NTP). If this clock is right, the exchange is running late, so wait.");
    }
}
