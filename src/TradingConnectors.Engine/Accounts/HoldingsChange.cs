namespace TradingConnectors.Engine;

/// <summary>What one side of a trade gains: signed quantums of a market, and signed quote quantums after its fee.</summary>
internal readonly record struct HoldingsChange(Market Market, ExactInt Position, ExactInt Usdc)
{
    public static HoldingsChange Of(Market market, OrderSide side, ExactInt size, ExactInt quote, ExactInt fee) =>
        side == OrderSide.Buy ? new(market, size, -quote - fee) : new(market, -size, quote - fee);
}
