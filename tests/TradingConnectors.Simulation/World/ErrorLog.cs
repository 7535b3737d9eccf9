using Microsoft.Extensions.Logging;

namespace TradingConnectors.Simulation.World;

/// <summary>Keeps what a connector logs as an error. No injected fault is cause for one, except a full disk.</summary>
internal sealed class ErrorLog : ILoggerFactory, ILogger
{
    public List<string> Errors { get; } = [];

    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Error;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        var message = formatter(state, exception);
        if (!message.EndsWith(SlowDisk.FullMessage, StringComparison.Ordinal))
        {
            Errors.Add($"{message} {exception}");
        }
    }

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public void Dispose()
    {
    }
}
