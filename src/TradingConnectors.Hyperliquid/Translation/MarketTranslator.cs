using System.Collections.Immutable;
using System.Text.Json;

namespace TradingConnectors.Hyperliquid;

/// <summary>Translates metadata and books. What cannot be read throws.</summary>
internal static class MarketTranslator
{
    public static List<Market> Markets(JsonElement meta)
    {
        var markets = new List<Market>();

        // A market's number is its place in the list, and a delisted market keeps its place.
        foreach (var (asset, entry) in meta.Read(WireJson.Default.WireMeta).Universe.Index())
        {
            if (Perpetuals.PairOf(entry.Name) is { } pair)
            {
                markets.Add(new Market(asset, Perpetuals.Rule(pair, entry.SzDecimals), entry.IsDelisted));
            }
        }

        return markets;
    }

    public static OrderBook Book(JsonElement element)
    {
        var book = element.Read(WireJson.Default.WireBook);
        if (book.Levels is not [{ } bids, { } asks] || Perpetuals.PairOf(book.Coin) is not { } pair)
        {
            throw new JsonException("It is not the two sides of a perpetual's book.");
        }

        return new OrderBook
        {
            TradingPair = pair,
            Bids = Levels(bids),
            Asks = Levels(asks),
            Timestamp = DateTimeOffset.FromUnixTimeMilliseconds(book.Time),
        };
    }

    private static ImmutableArray<BookLevel> Levels(WireLevel[] levels) =>
        [.. levels.Select(level => new BookLevel { Price = level.Px, Amount = level.Sz })];
}
