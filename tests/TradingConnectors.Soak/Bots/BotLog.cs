using Microsoft.Extensions.Logging;

namespace TradingConnectors.Soak.Bots;

/// <summary>Passes a connector's log on to the supervisor, for whom an error is a violation.</summary>
internal sealed class BotLog : ILoggerFactory, ILogger
{
    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        BotLines.Write(logLevel >= LogLevel.Error ? BotLines.Error : BotLines.Log, $"{formatter(state, exception)} {exception}");

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public void Dispose()
    {
    }
}
