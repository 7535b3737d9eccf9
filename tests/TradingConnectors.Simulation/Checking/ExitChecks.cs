namespace TradingConnectors.Simulation.Checking;

/// <summary>What an exchange can put in the way of an exit, so that a failure is not the connector's doing.</summary>
public enum ObstacleKind
{
    /// <summary>It was asked for a price and gave no fresh one in time, so a market order had nothing to start from.</summary>
    NoPrice,

    /// <summary>It turned the request away, or exits and other programs had used up the share of an allowance that is kept for exits.</summary>
    NoRoom,

    /// <summary>Its node was so far behind the chain that it would have taken no order that could still trade.</summary>
    NodeBehind,

    /// <summary>It was asked for its markets and did not give them in time, so an order on one that had never been read could not be signed.</summary>
    NoMarkets,
}

/// <summary>An obstacle as the exchange's side saw it. One without a pair stood in the way on all of them.</summary>
public sealed record Obstacle(ObstacleKind Kind, string? TradingPair, DateTimeOffset At)
{
    /// <summary>How long it stood.</summary>
    public TimeSpan Duration { get; init; }
}

/// <summary>An exit that the exchange would have taken is never refused on our side.</summary>
internal static class ExitChecks
{
    private const string EmptyBook = "its side of the book is empty.";
    private const string Verdict = "The exchange refused";

    /// <summary>The exchange's own verdicts, an order that it could never take, and the caller's own cancel or stop.</summary>
    private static readonly HashSet<string?> NotOurRefusals =
    [
        "EXCHANGE", "EXPIRED", "IMMEDIATE_OR_CANCEL", "POST_ONLY_WOULD_CROSS", "REDUCE_ONLY", "SELF_TRADE", "INSUFFICIENT_FUNDS", "NEVER_ARRIVED", "CANCEL_REQUESTED",
        "INVALID_ORDER", "BELOW_MINIMUM", "UNSUPPORTED", "CANCELLED_BEFORE_SENDING", "STOPPED",
    ];

    public static IEnumerable<Violation> Of(Evidence evidence, List<LoggedEvent> events)
    {
        var exits = evidence.Placements.Where(placement => placement.ExitPlacedAt is not null).ToDictionary(placement => placement.Tag, placement => placement.ExitPlacedAt);
        foreach (var failure in events.Where(e => e.Type == "ORDER_FAILED" && !NotOurRefusals.Contains(e.Reason)))
        {
            if (exits.GetValueOrDefault(failure.Tag ?? "") is { } placedAt && !IsExcused(failure, placedAt, evidence.Obstacles))
            {
                yield return Violation.Of(Rule.WayOutOpen, $"The exit {failure.ClientOrderId} failed as {failure.Reason}: {failure.Message}");
            }
        }
    }

    private static bool IsExcused(LoggedEvent failure, DateTimeOffset placedAt, IReadOnlyList<Obstacle> obstacles)
    {
        return failure.Reason switch
        {
            "NO_MARKET_PRICE" when failure.Message?.EndsWith(EmptyBook, StringComparison.Ordinal) == true => true,
            "NO_MARKET_PRICE" or "QUEUED_TOO_LONG" => Met(ObstacleKind.NoPrice),
            "OPEN_ORDER_LIMIT" when failure.Message?.StartsWith(Verdict, StringComparison.Ordinal) == true => true,
            "RATE_LIMITED" or "OPEN_ORDER_LIMIT" => Met(ObstacleKind.NoRoom),
            "UNKNOWN_PAIR" => Met(ObstacleKind.NoMarkets),
            "NOT_PREPARED" => Met(ObstacleKind.NodeBehind),
            _ => false,
        };

        bool Met(ObstacleKind kind) => obstacles.Any(each =>
            each.Kind == kind && (each.TradingPair ?? failure.TradingPair) == failure.TradingPair && each.At + each.Duration >= placedAt && each.At <= failure.Time);
    }
}
