namespace TradingConnectors.Backtesting;

/// <summary>
/// The exchange and the account that a backtest or a paper run simulates. Start from <see cref="Hyperliquid"/> or <see cref="Dydx"/>
/// to get that exchange's base fees and its kinds of order. A new instance has Hyperliquid's fees, and allows every kind of order.
/// </summary>
public sealed class SimulatedVenueOptions
{
    private const int MaxQueuePower = 1000;

    /// <summary>The venue's name, which events carry. The default is <c>simulated</c>, or that of the preset.</summary>
    public string Name { get; set; } = "simulated";

    /// <summary>How long an order or a cancel takes to reach the exchange, up to a minute. The default is 100 milliseconds.</summary>
    public TimeSpan EntryLatency { get; set; } = TimeSpan.FromMilliseconds(100);

    /// <summary>How long the news of an order, a fill or a payment takes to come back, up to a minute. The default is 100 milliseconds.</summary>
    public TimeSpan ResponseLatency { get; set; } = TimeSpan.FromMilliseconds(100);

    /// <summary>The maker's fee on a perpetual, as a part of the fill's value; negative for a rebate. The default is 0.00015.</summary>
    public decimal MakerFeeRate { get; set; } = 0.00015m;

    /// <summary>The taker's fee on a perpetual. The default is 0.00045.</summary>
    public decimal TakerFeeRate { get; set; } = 0.00045m;

    /// <summary>The maker's fee on spot, which is paid in the quote asset. The default is 0.0004.</summary>
    public decimal SpotMakerFeeRate { get; set; } = 0.0004m;

    /// <summary>The taker's fee on spot. The default is 0.0007.</summary>
    public decimal SpotTakerFeeRate { get; set; } = 0.0007m;

    /// <summary>The asset that backs all perpetuals, and that equity is counted in. By default it is the first market's quote asset, with <c>USDC</c> for <c>USD</c>.</summary>
    public string? CollateralAsset { get; set; }

    /// <summary>How much of <see cref="CollateralAsset"/> the account starts with. The default is 100,000.</summary>
    public decimal StartingBalance { get; set; } = 100_000;

    /// <summary>What else the account starts with, by asset, for spot markets. An entry for the collateral replaces <see cref="StartingBalance"/>.</summary>
    public IDictionary<string, decimal> Balances { get; private set; } = new Dictionary<string, decimal>(StringComparer.OrdinalIgnoreCase);

    /// <summary>The part of a position's value that opening it takes: one over the highest leverage. The default is 0.05.</summary>
    public decimal InitialMarginRate { get; set; } = 0.05m;

    /// <summary>The account is liquidated when its equity falls below this part of its positions' value. The default is 0.025.</summary>
    public decimal MaintenanceMarginRate { get; set; } = 0.025m;

    /// <summary>The part of a position's value that a liquidation costs, as far as the equity goes. The default is 0.01.</summary>
    public decimal LiquidationFeeRate { get; set; } = 0.01m;

    /// <summary>
    /// How others' cancels move an order up its queue. With null, the default, they all come from behind it. With a number from 1 to 1,000,
    /// they are shared between the size ahead and the size behind, in the ratio of those sizes raised to this power.
    /// </summary>
    public int? QueuePower { get; set; }

    /// <summary>For data without a book: by what part of the price a taker does worse than the candle's open or the last trade. The default is 0.0005.</summary>
    public decimal CandleSlippage { get; set; } = 0.0005m;

    /// <summary>For data without a book: the largest part of a candle's or a trade's volume that the resting orders of one side get. The default is 0.1.</summary>
    public decimal CandleVolumeShare { get; set; } = 0.1m;

    internal ExchangeFeatures Features { get; private init; } = ExchangeFeatures.All;

    /// <summary>Leaves out all that goes beyond rules B1 to B12: margin, and the stand-ins for data that has no marks or no book.</summary>
    internal bool AppliesFillRulesOnly { get; init; }

    /// <summary>Hyperliquid's base fees and kinds of order, with 200 milliseconds of latency each way.</summary>
    public static SimulatedVenueOptions Hyperliquid() => new()
    {
        Name = "hyperliquid",
        Features = ExchangeFeatures.Hyperliquid,
        EntryLatency = TimeSpan.FromMilliseconds(200),
        ResponseLatency = TimeSpan.FromMilliseconds(200),
    };

    /// <summary>dYdX's base fees and kinds of order, with 500 milliseconds of latency each way.</summary>
    public static SimulatedVenueOptions Dydx() => new()
    {
        Name = "dydx",
        Features = ExchangeFeatures.Dydx,
        EntryLatency = TimeSpan.FromMilliseconds(500),
        ResponseLatency = TimeSpan.FromMilliseconds(500),
        MakerFeeRate = 0.0001m,
        TakerFeeRate = 0.0005m,
        MaintenanceMarginRate = 0.03m,
    };

    internal FeeRates FeesOf(TradingRule rule) =>
        rule.IsSpot ? new() { Maker = SpotMakerFeeRate, Taker = SpotTakerFeeRate } : new() { Maker = MakerFeeRate, Taker = TakerFeeRate };

    internal decimal HighestFeeRateOf(TradingRule rule) =>
        Math.Max(0, rule.IsSpot ? Math.Max(SpotMakerFeeRate, SpotTakerFeeRate) : Math.Max(MakerFeeRate, TakerFeeRate));

    /// <exception cref="ArgumentException">An option is out of range.</exception>
    internal SimulatedVenueOptions ValidatedCopy()
    {
        Require(!string.IsNullOrWhiteSpace(Name), nameof(Name), "must not be blank");
        RequireLatency(EntryLatency, nameof(EntryLatency));
        RequireLatency(ResponseLatency, nameof(ResponseLatency));
        RequireFeeRate(MakerFeeRate, nameof(MakerFeeRate));
        RequireFeeRate(TakerFeeRate, nameof(TakerFeeRate));
        RequireFeeRate(SpotMakerFeeRate, nameof(SpotMakerFeeRate));
        RequireFeeRate(SpotTakerFeeRate, nameof(SpotTakerFeeRate));
        Require(CollateralAsset is null || !string.IsNullOrWhiteSpace(CollateralAsset), nameof(CollateralAsset), "must not be blank");
        Require(StartingBalance is >= 0 and <= Decimals.Max, nameof(StartingBalance), "must be from 0 to 10^14");
        Require(Balances.Values.All(balance => balance is >= 0 and <= Decimals.Max), nameof(Balances), "must hold amounts from 0 to 10^14");
        Require(InitialMarginRate is > 0 and <= 1, nameof(InitialMarginRate), "must be above 0 and at most 1, such as 0.05 for a leverage of 20");
        Require(MaintenanceMarginRate >= 0 && MaintenanceMarginRate < InitialMarginRate, nameof(MaintenanceMarginRate), "must be from 0 to below InitialMarginRate");
        Require(LiquidationFeeRate is >= 0 and <= 1, nameof(LiquidationFeeRate), "must be a fraction from 0 to 1");
        Require(QueuePower is null or (>= 1 and <= MaxQueuePower), nameof(QueuePower), "must be null, or from 1 to 1,000");
        Require(CandleSlippage is >= 0 and <= 0.1m, nameof(CandleSlippage), "must be a fraction from 0 to 0.1, such as 0.0005 for five basis points");
        Require(CandleVolumeShare is > 0 and <= 1, nameof(CandleVolumeShare), "must be a fraction above 0 and at most 1");

        var copy = (SimulatedVenueOptions)MemberwiseClone();
        copy.Balances = new Dictionary<string, decimal>(Balances, StringComparer.OrdinalIgnoreCase);
        return copy;
    }

    private static void RequireLatency(TimeSpan value, string option) => Require(value >= TimeSpan.Zero && value <= TimeSpan.FromMinutes(1), option, "must be from 0 to 1 minute");

    private static void RequireFeeRate(decimal value, string option) => Require(Math.Abs(value) <= 0.1m, option, "must be a fraction from -0.1 to 0.1, such as 0.00045 for 0.045%");

    private static void Require(bool holds, string option, string rule)
    {
        if (!holds)
        {
            throw new ArgumentException($"SimulatedVenueOptions.{option} {rule}.");
        }
    }
}
