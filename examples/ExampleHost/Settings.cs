using TradingConnectors;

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

    /// <summary>Whether the pair is the user's choice. A backtest otherwise takes its data's.</summary>
    public bool IsPairGiven { get; init; }

    /// <summary>Whether the duration is the user's choice. A backtest otherwise runs to the end of its data.</summary>
    public bool IsDurationGiven { get; init; }

    /// <summary>The paths of a backtest's data; empty if this is no backtest.</summary>
    public IReadOnlyList<string> Backtest { get; init; } = [];

    public bool IsPaper { get; init; }

    /// <summary>What the live venue may do.</summary>
    public AccountAccess Access => IsPaper ? AccountAccess.MarketDataOnly : AccountAccess.Trading;

    public TimeSpan? Latency { get; init; }

    public string? Report { get; init; }
}
