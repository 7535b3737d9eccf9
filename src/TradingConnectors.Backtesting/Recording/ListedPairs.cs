using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>Finds the pairs that a user typed among a venue's markets.</summary>
internal static class ListedPairs
{
    /// <summary>Their rules, each once. An unknown pair is refused in the connector's words.</summary>
    public static List<TradingRule> Find(Venue venue, IReadOnlyList<TradingRule> rules, IEnumerable<string> tradingPairs)
    {
        var catalog = new MarketCatalog(venue.Name, MaxSlippage: 0, MaxTriggerSlippage: 0).With(rules);
        return [.. tradingPairs.Select(pair => catalog.Find(pair) ?? throw new RecordingException(catalog.Unknown(pair, venue.ExplainMissingPair(pair)).Message)).Distinct()];
    }
}
