namespace TradingConnectors.Cli;

/// <summary>What <c>tconn check</c> takes from its process, and how long it waits. A test replaces these.</summary>
internal sealed record CheckHost
{
    /// <summary>How long the feeds are watched. Hyperliquid's slowest sends two frames in this time.</summary>
    public static readonly TimeSpan Observation = TimeSpan.FromSeconds(11);

    public Func<string, string?> Variable { get; init; } = Environment.GetEnvironmentVariable;

    /// <summary>Where a question is answered; null if nobody is there to read and answer it.</summary>
    public TextReader? Keyboard { get; init; } = Console.IsInputRedirected || Console.IsErrorRedirected ? null : Console.In;

    /// <summary>Acts as Ctrl+C does when it completes.</summary>
    public Task Interrupted { get; init; } = new TaskCompletionSource().Task;

    /// <summary>Lasts for as long as the feeds are to be watched.</summary>
    public Func<CancellationToken, Task> Observe { get; init; } = token => Task.Delay(Observation, token);

    /// <summary>How long the check of a feed may take, with the watching.</summary>
    public TimeSpan FeedTimeout { get; init; } = Observation + TimeSpan.FromSeconds(5);

    /// <summary>How long each of a check's two attempts may take. A connector gives a request as long.</summary>
    public TimeSpan CheckTimeout { get; init; } = TimeSpan.FromSeconds(5);

    public TimeSpan StartTimeout { get; init; } = TimeSpan.FromSeconds(20);

    /// <summary>How long a query or the stream may take to show that the order is there, or gone.</summary>
    public TimeSpan SightingTimeout { get; init; } = TimeSpan.FromSeconds(8);

    /// <summary>How long the exchange may take to accept the order.</summary>
    public TimeSpan OrderTimeout { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>How long the order may take to end. It covers the lifetime of a request that is still on its way.</summary>
    public TimeSpan CancelTimeout { get; init; } = TimeSpan.FromSeconds(30);
}
