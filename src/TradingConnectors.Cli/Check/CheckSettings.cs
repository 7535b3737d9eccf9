namespace TradingConnectors.Cli;

/// <summary>The command line of <c>tconn check</c>, checked.</summary>
internal sealed record CheckSettings
{
    /// <summary>hyperliquid, dydx or local.</summary>
    public required string Venue { get; init; }

    public required Uri? Sandbox { get; init; }

    public required bool IsMainnet { get; init; }

    public required string Pair { get; init; }

    public required bool Trades { get; init; }

    /// <summary>Whether the user has to confirm the order.</summary>
    public required bool MustAsk { get; init; }

    public required string? CaptureFile { get; init; }

    public required bool IsJson { get; init; }
}
