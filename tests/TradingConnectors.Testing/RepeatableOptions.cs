namespace TradingConnectors.Testing;

public static class RepeatableOptions
{
    /// <summary>Has a connector take its thread and its random numbers from the test, so that a seed repeats on a fake clock.</summary>
    public static ConnectorOptions RunningOn(this ConnectorOptions options, TaskScheduler scheduler, Random random)
    {
        options.Scheduler = scheduler;
        options.Jitter = random;
        options.RandomText = (alphabet, length) => random.GetString(alphabet, length);
        return options;
    }
}
