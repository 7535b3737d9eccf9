using System.Collections.Immutable;
using System.Globalization;
using System.Text.Json;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>Translates metadata, books, prices, funding rates and trades. What cannot be read throws.</summary>
internal static class MarketTranslator
{
    private const int FirstSpotAsset = 10_000;

    public static TimeSpan FundingPeriod { get; } = TimeSpan.FromHours(1);

    public static List<Market> Perpetuals(JsonElement meta, int firstAsset, Gaps gaps)
    {
        // A market's number follows from its place in the list, and a delisted or unreadable market keeps its place.
        var markets = gaps.ReadRows(meta.Field("universe"), (row, place) => Perpetual(row, firstAsset + place));

        // Only a builder's dex can be empty.
        return markets.Count > 0 || firstAsset > 0 ? markets : throw new JsonException("It lists no market that can be read.");
    }

    public static string Collateral(JsonElement meta, Dictionary<int, WireToken> tokens) =>
        meta.Field("collateralToken") is { ValueKind: JsonValueKind.Number } number && number.GetInt32() is not 0 and var index
            ? tokens.GetValueOrDefault(index)?.Name ?? FormattableString.Invariant($"token{index}")
            : MarketNames.Usdc;

    /// <summary>The spot tokens by their index, which is not their place in the list.</summary>
    public static Dictionary<int, WireToken> Tokens(JsonElement meta, Gaps gaps) =>
        gaps.ReadRows(meta.Field("tokens"), (row, _) => row.Read(WireJson.Default.WireToken)).DistinctBy(token => token.Index).ToDictionary(token => token.Index);

    public static List<Market> SpotMarkets(JsonElement meta, Dictionary<int, WireToken> tokens, Gaps gaps)
    {
        var taken = new HashSet<string>();
        return gaps.ReadRows(meta.Field("universe"), (row, _) =>
        {
            var entry = row.Read(WireJson.Default.WireSpotPair);
            var (traded, quote) = (tokens[entry.Tokens[0]], tokens[entry.Tokens[1]]);

            // A second market of the same tokens must not take the first one's name.
            var pair = taken.Add($"{traded.Name}/{quote.Name}") ? $"{traded.Name}/{quote.Name}" : $"{traded.Name}{entry.Name}/{quote.Name}";
            return new Market(FirstSpotAsset + entry.Index, entry.Name, TickRules.Spot(pair, traded.SzDecimals), IsDelisted: false);
        });
    }

    public static OrderBook Book(JsonElement element, MarketNames names)
    {
        var book = element.Read(WireJson.Default.WireBook);
        if (book.Levels is not [{ } bids, { } asks] || names.PairOf(book.Coin) is not { } pair)
        {
            throw new JsonException("It is not the two sides of a market's book.");
        }

        return Book(pair, bids, asks, book.Time);
    }

    /// <summary>Translates a frame of <c>bbo</c> to a book of one level.</summary>
    public static OrderBook BestPrices(JsonElement element, MarketNames names)
    {
        var best = element.Read(WireJson.Default.WireBestPrices);
        return best.Bbo is [var bid, var ask]
            ? Book(WatchedPair(best.Coin, names), bid is null ? [] : [bid], ask is null ? [] : [ask], best.Time)
            : throw new JsonException("It is not a bid and an ask.");
    }

    public static MarketPrices Prices(JsonElement element, MarketNames names) => Prices(WatchedPair(element.Field("coin").Text(), names), element.Field("ctx"));

    /// <summary>Translates a dex's metadata and contexts, which are matched by their places, to the prices of the markets that can be traded.</summary>
    public static List<MarketPrices> PerpetualPrices(JsonElement answer, Gaps gaps)
    {
        var (universe, contexts) = (answer[0].Field("universe"), answer[1].Rows().ToList());
        if (universe.GetArrayLength() != contexts.Count)
        {
            throw new JsonException("It does not have one context for each market.");
        }

        return gaps.ReadRows(universe, (row, place) =>
            row.Read(WireJson.Default.WirePerpetual) is { IsDelisted: false } market ? Usable(Prices(MarketNames.PerpetualPair(market.Name), contexts[place])) : null);
    }

    /// <summary>The same for spot, which has more contexts than markets, and names the coin in each.</summary>
    public static List<MarketPrices> SpotPrices(JsonElement answer, Gaps gaps)
    {
        var pairs = SpotMarkets(answer[0], Tokens(answer[0], gaps), gaps).DistinctBy(market => market.Coin).ToDictionary(market => market.Coin, market => market.Rule.TradingPair);
        return gaps.ReadRows(answer[1], (context, _) => pairs.TryGetValue(context.Field("coin").Text() ?? "", out var pair) ? Usable(Prices(pair, context)) : null);
    }

    /// <summary>Dates prices, which carry no time. The exchange pays funding on each full hour.</summary>
    public static MarketPrices AsOf(MarketPrices prices, DateTimeOffset time) => prices with
    {
        Timestamp = time,
        NextFundingTime = time.AddTicks(-(time.UtcTicks % FundingPeriod.Ticks)) + prices.FundingPeriod,
    };

    public static HistoricalFundingRate FundingRate(JsonElement row, Market market, long present)
    {
        var paid = row.Read(WireJson.Default.WireFundingRate);
        return paid.Coin == market.Coin && Math.Abs(paid.FundingRate) <= 1
            ? new HistoricalFundingRate { TradingPair = market.Rule.TradingPair, Rate = paid.FundingRate, Timestamp = Plausible.Time(paid.Time, present) }
            : throw new JsonException("A funding rate is impossible, or of another market.");
    }

    /// <summary>The share of the fees that a builder has set for a dex or a market; null if the row states none.</summary>
    public static decimal? DeployerFeeScale(JsonElement row) =>
        decimal.TryParse(row.Field("deployerFeeScale").Text(), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var scale) ? scale : null;

    public static MarketTrade Trade(WireTrade trade, MarketNames names) => new()
    {
        TradingPair = WatchedPair(trade.Coin, names),
        Side = OrderTranslator.SideOf(trade.Side),
        Price = trade.Px,
        Amount = trade.Sz,
        Timestamp = DateTimeOffset.FromUnixTimeMilliseconds(trade.Time),
    };

    private static MarketPrices Prices(string pair, JsonElement element)
    {
        var context = element.Read(WireJson.Default.WireContext);
        return new MarketPrices
        {
            TradingPair = pair,
            MarkPrice = context.MarkPx,
            OraclePrice = context.OraclePx,
            FundingRate = context.Funding,
            FundingPeriod = MarketNames.IsSpot(pair) ? null : FundingPeriod,
        };
    }

    // A market that has yet to trade can have a mark of zero.
    private static MarketPrices? Usable(MarketPrices prices)
    {
        Plausible.RequireQuantities(prices.MarkPrice, prices.OraclePrice);
        return prices.MarkPrice > 0 ? prices : null;
    }

    private static OrderBook Book(string pair, WireLevel[] bids, WireLevel[] asks, long time) =>
        new() { TradingPair = pair, Bids = Levels(bids), Asks = Levels(asks), Timestamp = DateTimeOffset.FromUnixTimeMilliseconds(time) };

    private static string WatchedPair(string? coin, MarketNames names) => names.PairOf(coin) ?? throw new JsonException("It is of an outcome market.");

    private static Market Perpetual(JsonElement row, int asset)
    {
        var entry = row.Read(WireJson.Default.WirePerpetual);
        var rule = TickRules.Perpetual(MarketNames.PerpetualPair(entry.Name), entry.SzDecimals) with { IsIsolatedOnly = entry.OnlyIsolated };
        return new Market(asset, entry.Name, rule, entry.IsDelisted) { DeployerFeeScale = DeployerFeeScale(row), IsInGrowthMode = row.Field("growthMode").Text() == "enabled" };
    }

    private static ImmutableArray<BookLevel> Levels(WireLevel[] levels) =>
        [.. levels.Select(level => new BookLevel { Price = level.Px, Amount = level.Sz })];
}
