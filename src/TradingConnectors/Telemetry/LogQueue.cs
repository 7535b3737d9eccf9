using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace TradingConnectors.Telemetry;

/// <summary>
/// Stands between a connector and the caller's loggers. Lines are queued, and written in order by a background task, so a logger
/// that is slow, blocks or throws never holds up trading. Its exceptions have nowhere to be reported, and are dropped. It is thread-safe.
/// </summary>
internal sealed class LogQueue : ILoggerFactory
{
    /// <summary>How many lines may wait. Those below a warning get only half of the room.</summary>
    private const int Capacity = 10_000;

    private readonly ConcurrentQueue<QueuedLogger> _loggers = new();
    private readonly AsyncCounter _writing = new();
    private readonly ILoggerFactory _factory;
    private readonly ActionQueue _lines;
    private int _dropped;

    public LogQueue(ILoggerFactory factory, TaskScheduler scheduler) => (_factory, _lines) = (factory, new ActionQueue(scheduler, _writing, _ => { }));

    /// <summary>Waits until no line is waiting, or the token fires.</summary>
    public Task FlushAsync(CancellationToken cancellationToken) => _writing.UntilZeroAsync(cancellationToken);

    public ILogger CreateLogger(string categoryName)
    {
        var logger = new QueuedLogger(_factory.CreateLogger(categoryName), this);
        logger.ReadLevels();
        _loggers.Enqueue(logger);
        return logger;
    }

    /// <summary>Asks the loggers again which levels they want, since a host can change that while it runs.</summary>
    public void RefreshLevels() => _lines.TryPost(() => Array.ForEach([.. _loggers], logger => logger.ReadLevels()), Capacity / 2);

    public void AddProvider(ILoggerProvider provider) => _factory.AddProvider(provider);

    public void Dispose()
    {
        // The factory belongs to the caller.
    }

    private void Enqueue(LogLevel level, Action write)
    {
        if (!_lines.TryPost(write, level < LogLevel.Warning ? Capacity / 2 : Capacity) && Interlocked.Increment(ref _dropped) == 1)
        {
            _lines.TryPost(() => _loggers.First().Inner.LinesDropped(Interlocked.Exchange(ref _dropped, 0)), int.MaxValue);
        }
    }

    private sealed class QueuedLogger(ILogger inner, LogQueue queue) : ILogger
    {
        // Asking a logger is the caller's code too, so its answers are kept, with a bit for each level.
        private volatile int _enabledLevels;

        public ILogger Inner => inner;

        public void ReadLevels()
        {
            try
            {
                _enabledLevels = Enum.GetValues<LogLevel>().Where(level => level != LogLevel.None && inner.IsEnabled(level)).Sum(level => 1 << (int)level);
            }
            catch (Exception)
            {
                // Its last answers stand.
            }
        }

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => inner.BeginScope(state);

        public bool IsEnabled(LogLevel logLevel) => (_enabledLevels & (1 << (int)logLevel)) != 0;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            if (!IsEnabled(logLevel))
            {
                return;
            }

            // The context carries the logging scopes and the trace of the code that logged.
            var context = ExecutionContext.Capture();
            queue.Enqueue(logLevel, context is null ? Write : () => ExecutionContext.Run(context, _ => Write(), null));

            void Write() => inner.Log(logLevel, eventId, state, exception, formatter);
        }
    }
}
