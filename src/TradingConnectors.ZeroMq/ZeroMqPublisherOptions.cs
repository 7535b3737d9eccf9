using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace TradingConnectors.ZeroMq;

/// <summary>The settings of <see cref="ZeroMqPublisher"/>, which reads them once.</summary>
public sealed class ZeroMqPublisherOptions
{
    /// <summary>Where to publish, such as <c>tcp://127.0.0.1:5556</c>. Whoever can reach it can read the events.</summary>
    public string? Address { get; set; }

    /// <summary>Whether to connect to the address in place of binding it, so that many connectors can feed one subscriber or proxy.</summary>
    public bool Connect { get; set; }

    /// <summary>How many events are queued for one subscriber before it loses the next. The default is 10,000.</summary>
    public int HighWaterMark { get; set; } = 10_000;

    /// <summary>How long the socket stays open after the connector has stopped, for the last events to leave. The default is half a second.</summary>
    public TimeSpan DrainTimeout { get; set; } = TimeSpan.FromMilliseconds(500);

    /// <summary>Where the publisher logs. The default is nowhere.</summary>
    public ILoggerFactory LoggerFactory { get; set; } = NullLoggerFactory.Instance;

    internal ZeroMqPublisherOptions ValidatedCopy() => this switch
    {
        _ when string.IsNullOrWhiteSpace(Address) => throw Fault(nameof(Address), "is needed, such as tcp://127.0.0.1:5556"),
        { HighWaterMark: < 1 } => throw Fault(nameof(HighWaterMark), "must be at least 1"),
        { DrainTimeout: { Ticks: < 0 } or { TotalMinutes: > 1 } } => throw Fault(nameof(DrainTimeout), "must be from zero to a minute"),
        { LoggerFactory: null } => throw Fault(nameof(LoggerFactory), "must not be null"),
        _ => (ZeroMqPublisherOptions)MemberwiseClone(),
    };

    internal static ArgumentException Fault(string option, string rule) => new($"{nameof(ZeroMqPublisherOptions)}.{option} {rule}.");
}
