using System.Text;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;

namespace TradingConnectors.Transport.Tests;

/// <summary>A protocol of "ack KEY" and "refuse KEY" that records all else it hears, and what the socket logs.</summary>
internal sealed class RecordingProtocol : SocketProtocol, ILogger
{
    private readonly Channel<string> _heard = Channel.CreateUnbounded<string>();
    private readonly Channel<TimeSpan> _pauses = Channel.CreateUnbounded<TimeSpan>();
    private readonly Channel<string> _setbacks = Channel.CreateUnbounded<string>();

    public override string Ping => "ping";

    public bool ThrowsWhenNotified { get; set; }

    public Task<string> NextAsync() => _heard.Reader.NextAsync();

    /// <summary>The length of the next pause between connections. Its timer is running by then.</summary>
    public Task<TimeSpan> NextPauseAsync() => _pauses.Reader.NextAsync();

    /// <summary>The next line logged about a subscription.</summary>
    public Task<string> NextSetbackAsync() => _setbacks.Reader.NextAsync();

    public override SubscriptionAnswer? Read(ReadOnlyMemory<byte> message)
    {
        var text = Encoding.UTF8.GetString(message.Span);
        switch (text.Split(' '))
        {
            case ["ack", var key]:
                return new SubscriptionAnswer(key);
            case ["refuse", var key]:
                return new SubscriptionAnswer(key, "no such feed");
            case ["throw"]:
                throw new InvalidOperationException("The handler has a bug.");
            default:
                _heard.Writer.TryWrite(text);
                return null;
        }
    }

    public override void ReadFailed() => Notified("read failed");

    public override void Lost(string cause) => Notified($"lost: {cause}");

    public override void Restored() => Notified("restored");

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (formatter(state, exception) is var line && line.StartsWith("The subscription", StringComparison.Ordinal))
        {
            _setbacks.Writer.TryWrite(line);
            return;
        }

        foreach (var pause in ((IEnumerable<KeyValuePair<string, object?>>)state!).Select(pair => pair.Value).OfType<TimeSpan>())
        {
            _pauses.Writer.TryWrite(pause);
        }
    }

    private void Notified(string notification)
    {
        _heard.Writer.TryWrite(notification);
        if (ThrowsWhenNotified)
        {
            throw new InvalidOperationException("The listener has a bug.");
        }
    }
}
