namespace TradingConnectors.Soak;

/// <summary>What a soak has to achieve. It trades until it has.</summary>
internal sealed record SoakPlan
{
    public static readonly TimeSpan BlockInterval = TimeSpan.FromMilliseconds(250);

    public required VenueName Venue { get; init; }

    public required int Seed { get; init; }

    /// <summary>The orders of all bots that have to reach the exchange, without their modifications.</summary>
    public required int Orders { get; init; }

    public required int Kills { get; init; }

    public required int Bots { get; init; }

    /// <summary>When the exchange's clock reaches a full hour, so that funding is paid.</summary>
    public TimeSpan FundingAfter { get; init; } = TimeSpan.FromMinutes(3);

    /// <summary>The mean of what a life places, such that orders and kills reach their floors at about the same time.</summary>
    public int OrdersPerLife => Math.Max(1, Orders * 13 / 10 / Kills);

    /// <summary>How long the floors may take. Only a connector that is stuck comes near it, even on a loaded machine.</summary>
    public TimeSpan TradingLimit => TimeSpan.FromMinutes(10) + TimeSpan.FromSeconds((Orders / Bots) + (Kills * 120 / Bots));
}
