using TradingConnectors.Engine;
using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>Lists on the chain those of a sandbox's markets whose real units are known.</summary>
internal static class ChainMarkets
{
    // The simulated book has no premium, so without this no position would ever pay.
    private const int BaseFundingPpm = 100;

    public static List<LocalMarket> Of(IEnumerable<SandboxMarket> markets) => [.. LocalMarket.All.Where(known => Find(markets, known) is not null)];

    /// <summary>Leaves room above the price for the simulated market's asks.</summary>
    public static decimal HighestPrice(LocalMarket market) => Math.Min(LocalMarket.MaxOraclePrice, decimal.Floor(market.MaxPrice / 2));

    public static decimal StartPrice(LocalMarket market, IEnumerable<SandboxMarket> markets) => Find(markets, market)!.Price;

    public static MarketSpec SpecOf(LocalMarket market, IEnumerable<SandboxMarket> markets) =>
        market.Spec with { InitialOraclePrice = LocalMarket.ToOraclePrice(StartPrice(market, markets)), DefaultFundingPpm = BaseFundingPpm };

    private static SandboxMarket? Find(IEnumerable<SandboxMarket> markets, LocalMarket known) =>
        markets.FirstOrDefault(market => market.Pair.Equals(known.Pair, StringComparison.OrdinalIgnoreCase));
}
