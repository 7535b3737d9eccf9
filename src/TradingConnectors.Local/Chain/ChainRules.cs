using TradingConnectors.Engine;

namespace TradingConnectors.Local;

/// <summary>Turns the options into the state and rules that a new chain starts from.</summary>
internal static class ChainRules
{
    // The tiers that dYdX documents, and the rates of its test genesis.
    private static readonly EquityTier[] Tiers = [Tier(20, 10), Tier(100, 20), Tier(1_000, 40), Tier(10_000, 100), Tier(100_000, 200)];
    private static readonly RateRule[] ShortTermRate = [new(Blocks: 1, Limit: 400)];
    private static readonly RateRule[] StatefulRate = [new(Blocks: 1, Limit: 2), new(Blocks: 100, Limit: 20)];

    public static Genesis GenesisOf(LocalExchangeOptions options, BlockTime time) => new()
    {
        Time = time,
        Fees = new((int)(options.MakerFeeRate * 1_000_000), (int)(options.TakerFeeRate * 1_000_000)),
        Markets = [.. Listings.Defaults.Select(market => market.Spec)],
        Funding = options.Funding ? new() : null,
        Liquidation = options.Liquidation ? LiquidationSettings.Mainnet : null,
        InsuranceFund = Usdc.ToQuantums(options.InsuranceFund),
        Limits = new()
        {
            EquityTiers = options.EquityTiers ? Tiers : [],
            ShortTermRate = options.RateLimits ? ShortTermRate : [],
            StatefulRate = options.RateLimits ? StatefulRate : [],
        },
    };

    private static EquityTier Tier(decimal equity, long orders) => new(Usdc.ToQuantums(equity), orders);
}
