using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace TradingConnectors.Hosting.Tests;

/// <summary>Keeps all that any logger could write, at every level: messages, their values, scopes and exceptions.</summary>
internal sealed class LogRecorder : ILoggerFactory, ILoggerProvider, ILogger
{
    private readonly ConcurrentQueue<string> _lines = new();

    public string Text => string.Join('\n', _lines);

    public Task UntilAsync(string words) => Waiting.UntilAsync(() => Text.Contains(words, StringComparison.Ordinal));

    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        _lines.Enqueue($"{logLevel}: {formatter(state, exception)} {Values(state)} {exception}");

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull
    {
        _lines.Enqueue($"{state} {Values(state)}");
        return null;
    }

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public void Dispose()
    {
    }

    private static string Values(object? state) => string.Join(' ', state as IEnumerable<KeyValuePair<string, object?>> ?? []);
}
