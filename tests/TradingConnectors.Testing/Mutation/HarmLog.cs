using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using TradingConnectors.Workers;

namespace TradingConnectors.Testing;

/// <summary>Tells a venue's complaints about its input from harm: a background task that failed, or an exception from under the connector's lock.</summary>
internal sealed class HarmLog : ILoggerFactory, ILogger
{
    private readonly ConcurrentQueue<string> _harm = new();
    private int _complaints;

    public int Complaints => Volatile.Read(ref _complaints);

    public ConcurrentQueue<string> Lines { get; } = new();

    public void AssertNoHarm()
    {
        var found = new List<string>();
        while (_harm.TryDequeue(out var line))
        {
            found.Add(line);
        }

        Assert.True(found.Count == 0, string.Join('\n', found));
    }

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        var line = $"{formatter(state, exception)} {exception}";
        Lines.Enqueue(line);
        Interlocked.Increment(ref _complaints);
        if (eventId.Name == nameof(Telemetry.Log.WorkFailed) || exception?.StackTrace?.Contains(nameof(StreamReceiver), StringComparison.Ordinal) == true)
        {
            _harm.Enqueue(line);
        }
    }

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    public ILogger CreateLogger(string categoryName) => this;

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Dispose()
    {
    }
}
