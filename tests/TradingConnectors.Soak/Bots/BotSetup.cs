namespace TradingConnectors.Soak.Bots;

/// <summary>What one life of a bot is told, as the first line of its input.</summary>
internal sealed record BotSetup
{
    public required VenueName Venue { get; init; }

    /// <summary>Hyperliquid's address, or that of dYdX's indexer.</summary>
    public required Uri Url { get; init; }

    public Uri? GrpcUrl { get; init; }

    public required string PrivateKey { get; init; }

    /// <summary>Whether the exchange enforces its limits, and the account is small.</summary>
    public bool IsRationed { get; init; }

    public TimeSpan MaxQueueTime { get; init; } = new ConnectorOptions().MaxQueueTime;

    public TimeSpan ClockShift { get; init; }

    public string Journal { get; init; } = "";

    public int Seed { get; init; }

    /// <summary>The last event that an earlier life published.</summary>
    public long AfterSequence { get; init; }

    /// <summary>How many orders the earlier lives placed.</summary>
    public int OrdersPlaced { get; init; }

    public bool IsTrading { get; init; }
}
