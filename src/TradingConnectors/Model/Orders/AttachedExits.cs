namespace TradingConnectors;

/// <summary>The rules for an entry with its exits. They go out together or not at all, so that no entry is left unprotected.</summary>
internal static class AttachedExits
{
    public static Refusal? Check(IReadOnlyList<OrderRequest> group, string venue, bool venueAttachesExits)
    {
        if (!venueAttachesExits)
        {
            return new Refusal(EndReason.Unsupported, $"The venue {venue} cannot attach exits to an entry: place them once it has filled.");
        }

        return Contradiction(group[0], [.. group.Skip(1)]) is { } message ? new Refusal(EndReason.InvalidOrder, message) : null;
    }

    /// <summary>Why an order is not sent, although it was another of its group that was refused.</summary>
    public static Refusal Sharing(Refusal cause) => new(cause.Reason, $"The order was not sent, because an entry and its exits go together and one of them failed. {cause.Message}");

    private static string? Contradiction(OrderRequest entry, OrderRequest[] exits) => exits switch
    {
        _ when !entry.StartsAtOnce => "An entry with exits takes no trigger or schedule.",
        _ when exits.Length == 0 || exits.Any(exit => exit.Trigger is null) || exits.DistinctBy(exit => exit.Trigger?.Kind).Count() < exits.Length =>
            "An entry's exits are a stop-loss, a take-profit, or one of each.",
        _ when exits.Any(exit => !exit.ReduceOnly || exit.Side == entry.Side || exit.TradingPair != entry.TradingPair) =>
            "An exit is reduce-only, on its entry's pair and on the other side.",
        _ => null,
    };
}
