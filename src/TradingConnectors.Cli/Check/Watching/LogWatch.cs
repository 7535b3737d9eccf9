using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Cli;

/// <summary>Reads the log of the connector and its venue, which is where they say what they could not read. It is thread-safe.</summary>
internal sealed partial class LogWatch(CaptureFile? capture) : ILoggerFactory, ILogger
{
    private readonly Lock _gate = new();
    private readonly Tally _unreadable = new();
    private readonly Tally _others = new();
    private volatile string? _lastWarning;

    public string? LastWarning => _lastWarning;

    public Finding Judge()
    {
        lock (_gate)
        {
            if (_unreadable.Count > 0)
            {
                return Finding.Fail($"The venue could not read {Figures.Count(_unreadable.Count, "item")}. The first: {_unreadable.First}", Advice.Report);
            }

            return _others.Count > 0
                ? Finding.Warn($"Every reply could be read, but the connector logged {Figures.Count(_others.Count, "warning")}. The first: {_others.First}", Advice.TryAgain)
                : Finding.Pass("Every reply, frame and market could be read.");
        }
    }

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (!IsEnabled(logLevel))
        {
            return;
        }

        var message = formatter(state, exception);
        var line = exception is null ? message : $"{message} ({Causes.Of(exception)})";
        capture?.Add(logLevel, line);
        if (logLevel < LogLevel.Warning)
        {
            return;
        }

        _lastWarning = line;
        var isUnreadable = exception?.GetBaseException() is JsonException || UnreadableEvent().IsMatch(eventId.Name ?? "") || UnreadableAnswer().IsMatch(message);
        lock (_gate)
        {
            (isUnreadable ? _unreadable : _others).Add(line);
        }
    }

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

    public ILogger CreateLogger(string categoryName) => this;

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Dispose()
    {
    }

    [GeneratedRegex("^(Item|Row)(Unreadable|Skipped)$|StatusUnknown|^ImpossibleFill$|^HandlerFailed$")]
    private static partial Regex UnreadableEvent();

    // A whole answer that is unreadable is logged as the cause of a retry.
    [GeneratedRegex("answer to .{0,80} could not be read|no usable answer")]
    private static partial Regex UnreadableAnswer();

    private sealed class Tally
    {
        private const int MaxQuoted = 600;

        public int Count { get; private set; }

        public string? First { get; private set; }

        public void Add(string line)
        {
            Count++;
            First ??= $"{UserText.Cut(line, MaxQuoted).TrimEnd('.')}.";
        }
    }
}
