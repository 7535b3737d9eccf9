using System.Collections.Immutable;
using System.Text.Json;

namespace TradingConnectors.Hyperliquid;

/// <summary>Translates metadata and books. What cannot be read throws.</summary>
internal static class MarketTranslator
{
    public static List<Market> Markets(JsonElement meta, Gaps gaps)
    {
        // A market's number is its place in the list, and a delisted or unreadable market keeps its place.
        var markets = gaps.ReadRows(meta.Field("universe"), Market);
        return markets.Count > 0 ? markets : throw new JsonException("It lists no market that can be read.");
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

    private static Market? Market(JsonElement row, int asset)
    {
        var entry = row.Read(WireJson.Default.WirePerpetual);
        return Perpetuals.PairOf(entry.Name) is { } pair ? new Market(asset, Perpetuals.Rule(pair, entry.SzDecimals), entry.IsDelisted) : null;
    }

    private static ImmutableArray<BookLevel> Levels(WireLevel[] levels) =>
        [.. levels.Select(level => new BookLevel { Price = level.Px, Amount = level.Sz })];
}
