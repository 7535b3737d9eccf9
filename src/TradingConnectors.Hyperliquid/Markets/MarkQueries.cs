using System.Text.Json;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>Reads the price for a market exit that has no book to go by, from the first of three sources that gives a fresh one in time.</summary>
internal sealed class MarkQueries(RestClient rest, MarketNames names, ExchangeClock clock, Attempts attempts, string user)
{
    /// <summary>Null if none of them does.</summary>
    public async Task<MarketPrices?> ReadAsync(string tradingPair, CancellationToken cancellationToken)
    {
        var (coin, dex) = (names.CoinOf(tradingPair), MarketNames.DexOf(tradingPair));

        // The position's own value is the cheapest source, and the only one with a time. A mid stands in for the mark last of all.
        var prices = MarketNames.IsSpot(tradingPair)
            ? null
            : await TryAsync(new InfoRequest("clearinghouseState") { User = user }, state => OfPosition(state, coin)).ConfigureAwait(false)
                ?? await TryAsync(new InfoRequest("metaAndAssetCtxs"), answer => OfContexts(answer, coin)).ConfigureAwait(false);
        return prices ?? await TryAsync(new InfoRequest("allMids"), mids => (mids.Field(coin).Read(WireJson.Default.Decimal), null)).ConfigureAwait(false);

        Task<MarketPrices?> TryAsync(InfoRequest request, Func<JsonElement, (decimal? Mark, long? Time)> translate) => attempts.TryAsync(
            token => rest.QueryAsync(request with { Dex = dex, Priority = RequestPriority.Cancel }, answer => Fresh(tradingPair, translate(answer)), token),
            cancellationToken);
    }

    private static (decimal?, long?) OfPosition(JsonElement state, string coin)
    {
        var account = state.Read(WireJson.Default.WireAccount);
        var position = account.AssetPositions.Select(entry => entry.Position).FirstOrDefault(position => position.Coin == coin && position.Szi != 0);
        return (position is null ? null : position.PositionValue / Math.Abs(position.Szi), account.Time);
    }

    private static (decimal?, long?) OfContexts(JsonElement answer, string coin)
    {
        var (_, context) = answer[0].Field("universe").Rows().Zip(answer[1].Rows()).Last(market => market.First.Field("name").Text() == coin);
        return (context.Read(WireJson.Default.WireContext).MarkPx, null);
    }

    private MarketPrices? Fresh(string tradingPair, (decimal? Mark, long? Time) reading)
    {
        Plausible.RequireQuantities(reading.Mark);
        var now = clock.Now;
        var time = Math.Min(reading.Time ?? now, now);
        return reading.Mark is > 0 and var mark && now - time < MarketFeeds.MaxAge.TotalMilliseconds
            ? new MarketPrices { TradingPair = tradingPair, MarkPrice = mark, Timestamp = DateTimeOffset.FromUnixTimeMilliseconds(time) }
            : null;
    }
}
