using TradingConnectors.Engine;
using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>Lists on the chain those of a sandbox's markets that it can have: perpetuals outside a builder's dex.</summary>
internal static class ChainMarkets
{
    private const uint FirstOtherId = 1_000;
    private const ulong GridUnits = 1_000_000;

    public static List<LocalMarket> Of(IEnumerable<SandboxMarket> markets) =>
        [.. markets.Where(CanList).Select((market, index) => Of(market, FirstOtherId + (uint)index))];

    public static bool CanList(SandboxMarket market) => PairName.TryParse(market.TradingPair) is { IsSpot: false, Dex: "" };

    /// <summary>A market to list beside those that the chain has.</summary>
    public static LocalMarket Next(SandboxMarket market, IEnumerable<LocalMarket> listed) => Of(market, listed.Select(other => other.Id.Value + 1).Append(FirstOtherId).Max());

    /// <summary>Leaves room above the price for the simulated market's asks.</summary>
    public static decimal HighestPrice(LocalMarket market) => Math.Min(LocalMarket.MaxOraclePrice, decimal.Floor(market.MaxPrice / 2));

    private static LocalMarket Of(SandboxMarket market, uint otherId)
    {
        var ticker = market.TradingPair.ToUpperInvariant();
        var spec = Listings.Defaults.FirstOrDefault(known => known.Pair == ticker)?.Spec ?? SpecOf(market, new(otherId));
        return new(ticker, spec with { InitialOraclePrice = LocalMarket.ToOraclePrice(market.Price) });
    }

    // As dYdX lists a new market: at its first price a step is worth 1 to 10 USDC, and a tick is 1 to 10 basis points.
    private static MarketSpec SpecOf(SandboxMarket market, MarketId id) => Listings.Defaults[0].Spec with
    {
        Id = id,
        AtomicResolution = -Enumerable.Range(0, 16).Last(digits => LocalMarket.PowerOfTen(digits) <= market.Price * GridUnits),
        Step = new(GridUnits),
        Tick = new(GridUnits),
        InitialMarginPpm = 1_000_000 / market.MaxLeverage,
    };
}
