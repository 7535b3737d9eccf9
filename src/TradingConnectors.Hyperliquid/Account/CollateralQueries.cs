using System.Text.Json;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Reads what a market asks of the account. Leverage is the account's own setting for each perpetual.</summary>
internal sealed class CollateralQueries(RestClient rest, MarketNames names, Holdings holdings, string user)
{
    // The taker's fee before any discount. A builder's dex charges twice as much, unless its deployer has set another share.
    private const decimal FeeRate = 0.00045m;

    /// <summary>The terms for a venue without an account, which has no leverage and nothing to pay with.</summary>
    public static CollateralTerms WithoutAccount { get; } = new() { Asset = MarketNames.Usdc, InitialMarginRate = 1, FeeRate = FeeRate };

    public async Task<CollateralTerms> ReadAsync(string tradingPair, CancellationToken cancellationToken)
    {
        if (MarketNames.IsSpot(tradingPair))
        {
            // A spot fee comes out of what the trade brings in.
            return new() { Asset = holdings.NameOfToken(tradingPair.Split('/')[1]), InitialMarginRate = 1, FeeRate = 0 };
        }

        var dex = MarketNames.DexOf(tradingPair);
        var request = new InfoRequest("activeAssetData") { User = user, Coin = names.CoinOf(tradingPair) };
        var (leverage, available) = await rest.QueryAsync(request, data => data.Read(WireJson.Default.WireAssetData), cancellationToken).ConfigureAwait(false);
        return new()
        {
            Asset = holdings.NameOfCollateral(dex),
            InitialMarginRate = leverage.Value is >= 1 and var times ? 1 / times : throw new JsonException("The answer states no leverage."),
            FeeRate = dex == MarketNames.FirstDex ? FeeRate : 2 * FeeRate,

            // The larger side includes what closing the position would free, which the budget works out by itself.
            Available = available is [var buy, var sell] ? Math.Min(buy, sell) : null,
        };
    }
}
