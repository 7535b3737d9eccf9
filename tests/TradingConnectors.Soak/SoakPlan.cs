namespace TradingConnectors.Soak;

/// <summary>What a soak has to achieve. It trades until it has.</summary>
internal sealed record SoakPlan
{
    public static readonly TimeSpan BlockInterval = TimeSpan.FromMilliseconds(250);

    private const int Endless = 100_000_000;

    public required VenueName Venue { get; init; }

    public required int Seed { get; init; }

    /// <summary>The orders of all bots that have to reach the exchange, without their modifications.</summary>
    public required int Orders { get; init; }

    public required int Kills { get; init; }

    public required int Bots { get; init; }

    /// <summary>Whether the exchange enforces its limits, the accounts are small, and the bots keep the default timeouts.</summary>
    public bool IsRationed { get; init; }

    /// <summary>A commit that takes half of this is logged as an error, so a run that shares its machine needs more than the default.</summary>
    public TimeSpan MaxQueueTime { get; init; } = new ConnectorOptions().MaxQueueTime;

    /// <summary>When the exchange's clock reaches a full hour, so that funding is paid.</summary>
    public TimeSpan FundingAfter { get; init; } = TimeSpan.FromMinutes(3);

    /// <summary>The mean of what a life places, such that orders and kills reach their floors at about the same time.</summary>
    public int OrdersPerLife => Kills == 0 ? Endless : Math.Max(1, Orders * (IsRationed ? 20 : 13) / 10 / Kills);

    /// <summary>How long the floors may take. Only a connector that is stuck comes near it, even on a loaded machine.</summary>
    public TimeSpan TradingLimit => TimeSpan.FromMinutes(10) + TimeSpan.FromSeconds((Orders / Bots) + (Kills * 120 / Bots));

    /// <summary>
    /// How long a bot may take to pass the checker: longer than any fault lasts, together with a downtime, the lag of queries, and the
    /// reading of funding payments. Within Hyperliquid's request weight only about seven lost requests a minute can be proved absent.
    /// </summary>
    public TimeSpan CatchUpLimit => TimeSpan.FromMinutes(IsRationed && Venue == VenueName.Hyperliquid ? 15 : 4);

    public string Name => IsRationed ? $"{Venue} (rationed)" : $"{Venue}";

    /// <summary>
    /// This run, and a small rationed one to play beside it. The exchanges count by IP address, which all clients of a sandbox
    /// share, so that one has a sandbox to itself and a single bot.
    /// </summary>
    public SoakPlan[] WithRationed() =>
        [this, this with { IsRationed = true, Bots = 1, Kills = Kills / 12, Orders = Math.Max(20, Orders / (Venue == VenueName.Dydx ? 40 : 10)) }];
}
