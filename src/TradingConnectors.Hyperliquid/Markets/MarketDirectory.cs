namespace TradingConnectors.Hyperliquid;

/// <summary>Knows the number by which actions name each market. The numbers differ between networks.</summary>
internal sealed class MarketDirectory(InfoClient info, Gaps gaps)
{
    private volatile Dictionary<string, int> _assets = [];

    /// <summary>Reads the metadata afresh, and returns the rules of the markets that can be traded.</summary>
    public async Task<IReadOnlyList<TradingRule>> LoadAsync(CancellationToken cancellationToken)
    {
        var markets = await info.GetMarketsAsync(gaps, cancellationToken).ConfigureAwait(false);

        // A market that has become unreadable keeps its number, so that its orders can still be cancelled.
        var fresh = markets.OrderBy(market => market.IsDelisted).Select(market => KeyValuePair.Create(market.Rule.TradingPair, market.Asset));
        _assets = fresh.Concat(_assets).DistinctBy(entry => entry.Key).ToDictionary();
        return [.. markets.Where(market => !market.IsDelisted).Select(market => market.Rule)];
    }

    /// <summary>A pair's number, if it has one. This needs I/O only for a pair listed since the last load, as that of an order placed elsewhere may be.</summary>
    public async ValueTask<int?> AssetOfAsync(string tradingPair, CancellationToken cancellationToken)
    {
        if (_assets.TryGetValue(tradingPair, out var asset))
        {
            return asset;
        }

        await LoadAsync(cancellationToken).ConfigureAwait(false);
        return _assets.TryGetValue(tradingPair, out asset) ? asset : null;
    }
}
