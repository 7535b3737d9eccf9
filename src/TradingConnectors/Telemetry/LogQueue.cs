using Microsoft.Extensions.Logging;

namespace TradingConnectors.Telemetry;

/// <summary>
/// Stands between a connector and the caller's loggers. Lines are queued, and written in order by a background task, so a logger
/// that is slow, blocks or throws never holds up trading. It is thread-safe, and its lock is never held while a logger runs.
/// </summary>
internal sealed class LogQueue(ILoggerFactory factory, TaskScheduler scheduler) : ILoggerFactory
{
    /// <summary>How many lines may wait. Those below a warning get only half of the room.</summary>
    private const int Capacity = 10_000;

    private readonly Lock _lock = new();
    private readonly Queue<Action> _lines = new();
    private readonly List<QueuedLogger> _loggers = [];
    private TaskCompletionSource? _writing;
    private int _dropped;

    /// <summary>Completes once no line is waiting.</summary>
    public Task Flushed
    {
        get
        {
            lock (_lock)
            {
                return _writing?.Task ?? Task.CompletedTask;
            }
        }
    }

    public ILogger CreateLogger(string categoryName)
    {
        var logger = new QueuedLogger(factory.CreateLogger(categoryName), this);
        logger.ReadLevels();
        lock (_lock)
        {
            _loggers.Add(logger);
        }

        return logger;
    }

    /// <summary>Asks the loggers again which levels they want, since a host can change that while it runs.</summary>
    public void RefreshLevels() => Enqueue(LogLevel.Trace, () =>
    {
        foreach (var logger in Loggers())
        {
            logger.ReadLevels();
        }
    });

    public void AddProvider(ILoggerProvider provider) => factory.AddProvider(provider);

    public void Dispose()
    {
        // The factory belongs to the caller.
    }

    private static void Try(Action useLogger)
    {
        try
        {
            useLogger();
        }
        catch (Exception)
        {
            // There is nowhere left to report it.
        }
    }

    private QueuedLogger[] Loggers()
    {
        lock (_lock)
        {
            return [.. _loggers];
        }
    }

    private void Enqueue(LogLevel level, Action write)
    {
        lock (_lock)
        {
            if (_lines.Count >= (level < LogLevel.Warning ? Capacity / 2 : Capacity))
            {
                _dropped++;
                return;
            }

            _lines.Enqueue(write);
            if (_writing is null)
            {
                _writing = new();
                _ = Task.Factory.StartNew(WriteAll, CancellationToken.None, TaskCreationOptions.DenyChildAttach, scheduler);
            }
        }
    }

    private void WriteAll()
    {
        while (TakeNext() is { } write)
        {
            Try(write);
        }
    }

    private Action? TakeNext()
    {
        TaskCompletionSource written;
        lock (_lock)
        {
            if (_lines.TryDequeue(out var next))
            {
                return next;
            }

            if (_dropped > 0)
            {
                var (count, logger) = (_dropped, _loggers[0].Inner);
                _dropped = 0;
                return () => logger.LinesDropped(count);
            }

            written = _writing!;
            _writing = null;
        }

        written.SetResult();
        return null;
    }

    private sealed class QueuedLogger(ILogger inner, LogQueue queue) : ILogger
    {
        // Asking a logger is the caller's code too, so its answers are kept, with a bit for each level.
        private volatile int _enabledLevels;

        public ILogger Inner => inner;

        public void ReadLevels() => Try(() => _enabledLevels = Enum.GetValues<LogLevel>().Where(level => level != LogLevel.None && inner.IsEnabled(level)).Sum(level => 1 << (int)level));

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
