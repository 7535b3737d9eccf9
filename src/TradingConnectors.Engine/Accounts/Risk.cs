namespace TradingConnectors.Engine;

/// <summary>A subaccount's collateral and margin needs at the oracle prices, in quote quantums. Open orders reserve nothing.</summary>
internal readonly record struct Risk(ExactInt NetCollateral, ExactInt InitialMargin, ExactInt MaintenanceMargin)
{
    public ExactInt FreeCollateral => NetCollateral - InitialMargin;

    public bool IsLiquidatable => MaintenanceMargin.Sign > 0 && NetCollateral < MaintenanceMargin;

    public bool IsBankrupt => NetCollateral.Sign < 0;

    public Risk With(Market market, ExactInt position)
    {
        var value = market.ValueOf(position);
        var initial = value.Abs().PartsPerMillion(market.Spec.InitialMarginPpm);
        var maintenance = initial.PartsPerMillion(market.Spec.MaintenanceFractionPpm);
        return new(NetCollateral + value, InitialMargin + initial, MaintenanceMargin + maintenance);
    }

    /// <summary>The rule for a subaccount that ends below its initial margin: no more margin, and no less collateral per unit of it.</summary>
    public bool IsNoWorseThan(in Risk before)
    {
        if (MaintenanceMargin > before.MaintenanceMargin)
        {
            return false;
        }

        if (MaintenanceMargin.Sign == 0)
        {
            return before.MaintenanceMargin.Sign == 0 && NetCollateral > before.NetCollateral;
        }

        return ExactInt.Product(NetCollateral, before.MaintenanceMargin, 0) >= ExactInt.Product(before.NetCollateral, MaintenanceMargin, 0);
    }
}
