namespace TradingConnectors.Engine;

/// <summary>What one side of a fill gains: signed quantums of a market, and signed quote quantums after its fee.</summary>
internal readonly record struct HoldingsChange(Market Market, ExactInt Position, ExactInt Usdc)
{
    public static HoldingsChange Of(Market market, OrderSide side, Quantums size, ExactInt quote, ExactInt fee) =>
        side == OrderSide.Buy ? new(market, size.Value, -quote - fee) : new(market, -(ExactInt)size.Value, quote - fee);
}
