namespace TradingConnectors.Cli;

/// <summary>What <c>tconn record</c> takes from its process. A test replaces these.</summary>
internal sealed record RecordHost
{
    public Func<string, string?> Variable { get; init; } = Environment.GetEnvironmentVariable;

    /// <summary>Whether standard error is a terminal, on which a progress bar can be drawn.</summary>
    public bool HasTerminal { get; init; } = !Console.IsErrorRedirected;

    /// <summary>Acts as Ctrl+C does when it completes.</summary>
    public Task Interrupted { get; init; } = new TaskCompletionSource().Task;
}
