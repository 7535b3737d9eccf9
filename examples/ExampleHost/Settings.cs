namespace ExampleHost;

/// <summary>The command line, checked.</summary>
internal sealed record Settings
{
    /// <summary>local, hyperliquid, dydx or both.</summary>
    public required string Venue { get; init; }

    public required int LocalSpeed { get; init; }

    public required Uri? Sandbox { get; init; }

    public required bool IsTestnet { get; init; }

    public required bool IsMainnet { get; init; }

    public required string Pair { get; init; }

    public required TimeSpan Duration { get; init; }

    public required int? Seed { get; init; }

    public required string? Journal { get; init; }

    public required bool Json { get; init; }
}
