namespace TradingConnectors.Transport;

/// <summary>Where a <see cref="SupervisedSocket"/> connects, and how patient it is.</summary>
internal sealed record SocketSettings
{
    public required Uri Url { get; init; }

    public required TimeProvider TimeProvider { get; init; }

    public required TimeSpan PingInterval { get; init; }

    /// <summary>A connection that delivers nothing for this long is replaced.</summary>
    public required TimeSpan SilenceTimeout { get; init; }

    /// <summary>The time allowed for opening a connection, and for each acknowledgement.</summary>
    public required TimeSpan ResponseTimeout { get; init; }

    /// <summary>A longer message ends the connection as soon as this many bytes of it have been read.</summary>
    public int MaxMessageBytes { get; init; } = 4 * 1024 * 1024;

    /// <summary>The source of the back-off's jitter.</summary>
    public Random Random { get; init; } = Random.Shared;

    public TrafficTap? Tap { get; init; } = TrafficTap.Current;
}
