using System.Text.Json;

namespace TradingConnectors.Hyperliquid;

/// <summary>Reads the prices of all markets, with one query for spot and one for each followed dex. Spot or a builder's dex that cannot be read is left out.</summary>
internal sealed class PriceQueries(RestClient rest, MarketDirectory markets, ExchangeClock clock, Gaps gaps)
{
    private const string PerpetualsQuery = "metaAndAssetCtxs";
    private const string SpotQuery = "spotMetaAndAssetCtxs";

    public async Task<IReadOnlyList<MarketPrices>> ReadAllAsync(CancellationToken cancellationToken)
    {
        var parts = await Task.WhenAll([.. markets.Dexes.Followed.Select(dex => ReadDexAsync(dex, cancellationToken)), ReadSpotAsync(cancellationToken)]).ConfigureAwait(false);
        return [.. parts.SelectMany(part => part)];
    }

    private async Task<List<MarketPrices>> ReadDexAsync(string dex, CancellationToken cancellationToken)
    {
        List<MarketPrices> prices = [];
        await gaps.TryOnDexAsync(dex, PerpetualsQuery, async () => prices =
            await ReadAsync(new InfoRequest(PerpetualsQuery) { Dex = dex }, answer => MarketTranslator.PerpetualPrices(answer, gaps), cancellationToken).ConfigureAwait(false))
            .ConfigureAwait(false);
        return prices;
    }

    private async Task<List<MarketPrices>> ReadSpotAsync(CancellationToken cancellationToken)
    {
        List<MarketPrices> prices = [];
        await gaps.TryAsync("the spot prices", SpotQuery, async () => prices =
            await ReadAsync(new InfoRequest(SpotQuery), answer => MarketTranslator.SpotPrices(answer, gaps), cancellationToken).ConfigureAwait(false))
            .ConfigureAwait(false);
        return prices;
    }

    // An answer carries no time, so each is dated as it arrives.
    private async Task<List<MarketPrices>> ReadAsync(InfoRequest request, Func<JsonElement, List<MarketPrices>> translate, CancellationToken cancellationToken)
    {
        var prices = await rest.QueryAsync(request with { UsesSpareWeight = true }, translate, cancellationToken).ConfigureAwait(false);
        var now = DateTimeOffset.FromUnixTimeMilliseconds(clock.Now);
        return prices.ConvertAll(each => MarketTranslator.AsOf(each, now));
    }
}
