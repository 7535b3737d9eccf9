namespace TradingConnectors.Dydx;

/// <summary>What a market asks as margin, as parts of a position's value. A market that states none is taken to allow no leverage.</summary>
internal sealed record MarketMargins
{
    public decimal? OraclePrice { get; private init; }

    /// <summary>Open interest does not change it.</summary>
    public decimal MaintenanceRate => StatedMaintenanceRate ?? BaseRate;

    /// <summary>It rises in a straight line from the market's base rate to 1, as the open interest's value goes from the lower cap to the upper.</summary>
    public decimal InitialRate
    {
        get
        {
            var price = OraclePrice.GetValueOrDefault();
            if (UpperCap <= 0 || price <= 0)
            {
                return BaseRate;
            }

            // Dividing the cap keeps an absurd open interest from overflowing.
            if (OpenInterest >= UpperCap / price)
            {
                return 1;
            }

            var excess = (Math.Max(0, OpenInterest) * price) - LowerCap;
            return excess <= 0 ? BaseRate : BaseRate + decimal.Round((1 - BaseRate) * excess / (UpperCap - LowerCap), 6, MidpointRounding.ToZero);
        }
    }

    private decimal BaseRate { get; init; } = 1;

    private decimal? StatedMaintenanceRate { get; init; }

    private decimal OpenInterest { get; init; }

    private decimal LowerCap { get; init; }

    private decimal UpperCap { get; init; }

    public MarketMargins With(WireMargins changes) => new()
    {
        BaseRate = changes.InitialMarginFraction ?? BaseRate,
        StatedMaintenanceRate = changes.MaintenanceMarginFraction ?? StatedMaintenanceRate,
        OraclePrice = changes.OraclePrice ?? OraclePrice,
        OpenInterest = changes.OpenInterest ?? OpenInterest,
        LowerCap = changes.OpenInterestLowerCap ?? LowerCap,
        UpperCap = changes.OpenInterestUpperCap ?? UpperCap,
    };
}
