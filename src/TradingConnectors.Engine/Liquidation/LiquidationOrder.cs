namespace TradingConnectors.Engine;

/// <summary>One subaccount's liquidation in one block: the order that it sends, and what the insurance fund makes of each fill.</summary>
internal sealed class LiquidationOrder(LiquidationSettings settings, Treasury treasury, Subaccount subaccount, Market market)
{
    private readonly Holdings _holdings = subaccount.Optimistic;
    private ExactInt _insuranceLoss;

    public Order Draft()
    {
        var position = _holdings.PositionIn(market);
        return new()
        {
            Id = new(subaccount.Id, 0, OrderKind.Liquidation, market.Spec.Id),
            Side = position.Sign > 0 ? OrderSide.Sell : OrderSide.Buy,
            Size = new(SizeOf(position.Abs()).ToUInt64Saturating()),
            Price = LimitOf(position),
            TimeInForce = TimeInForce.ImmediateOrCancel,
        };
    }

    /// <summary>Gives an ordinary fill the fees of a liquidation, or returns null if the fund cannot cover its shortfall.</summary>
    public Fill? Reprice(Fill fill)
    {
        var overBankruptcy = fill.Quote - Bankruptcy.QuoteOf(_holdings, market, fill.Size.Value);
        var earned = fill.Taker.Side == OrderSide.Sell ? overBankruptcy : -overBankruptcy;
        var fee = ExactInt.Min(earned, ExactInt.Product(fill.Quote, settings.MaxFeePpm, -6));
        if (-fee > treasury.OptimisticInsuranceFund || _insuranceLoss - fee > settings.MaxInsuranceLoss)
        {
            return null;
        }

        return fill with { MakerFee = ExactInt.Max(fill.MakerFee, 0), TakerFee = 0, InsuranceFee = fee };
    }

    /// <summary>Books a fill that went through with the fund.</summary>
    public void NoteFilled(Fill fill)
    {
        treasury.OptimisticInsuranceFund += fill.InsuranceFee;
        _insuranceLoss -= ExactInt.Min(fill.InsuranceFee, 0);
    }

    // A part of a position is a whole number of steps, and at least one.
    private ExactInt SizeOf(ExactInt held)
    {
        var value = market.ValueOf(held);
        var portion = ExactInt.Max(ExactInt.Product(value, settings.MaxPositionPortionPpm, -6), settings.MinNotional);
        var allowed = ExactInt.Min(portion, settings.MaxNotional);
        if (value <= allowed)
        {
            return held;
        }

        var step = market.Spec.Step.Value;
        var valueOfStep = market.OracleSubticks * Ratio.PowerOfTen(market.Spec.QuantumConversionExponent) * Ratio.Of(step);
        var steps = ExactInt.Max((Ratio.Of(allowed) / valueOfStep).Floor(), 1);
        return ExactInt.Min(ExactInt.Product(steps, step, 0), held);
    }

    // The further net collateral has fallen below the maintenance margin, the more of the spread the order gives up.
    private Subticks LimitOf(ExactInt position)
    {
        var total = _holdings.GetRisk();
        var own = default(Risk).With(market, position);
        var shortfall = Ratio.One - (Ratio.Of(total.NetCollateral) / Ratio.Of(total.MaintenanceMargin));
        var rating = (Ratio.Ppm(settings.BankruptcyAdjustmentPpm) * shortfall).Clamp(Ratio.Of(0), Ratio.One);
        var discount = rating * Ratio.Ppm(settings.SpreadToMaintenanceMarginPpm) * Ratio.Of(own.MaintenanceMargin);
        var perQuantum = (Ratio.Of(own.NetCollateral) - discount) / Ratio.Of(position);
        var limit = market.ToTick(perQuantum / Ratio.PowerOfTen(market.Spec.QuantumConversionExponent), roundUp: position.Sign > 0);
        return limit.Value == 0 ? market.Spec.Tick : limit;
    }
}
