namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>What moves a trailing stop's trigger: it stays a part of the price behind the best mark since the activation.</summary>
/// <param name="Retracement">That part, between 0 and 1.</param>
/// <param name="Activation">The mark price at which it begins to follow; null for at once.</param>
internal sealed record Trail(decimal Retracement, decimal? Activation)
{
    /// <summary>Null until the stop is activated.</summary>
    public decimal? Best { get; init; }

    /// <summary>The trail of a stop on that side once it has seen a mark price. A sell follows the price up.</summary>
    public Trail Follow(bool isBuy, decimal mark)
    {
        var toBeat = Best ?? Activation ?? mark;
        return (isBuy ? mark <= toBeat : mark >= toBeat) ? this with { Best = mark } : this;
    }

    public decimal TriggerBehind(decimal price, bool isBuy, TickRules rules) => rules.RoundPrice(price * (isBuy ? 1 + Retracement : 1 - Retracement), isBuy);
}
