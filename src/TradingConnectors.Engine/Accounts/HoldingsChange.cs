namespace TradingConnectors.Engine;

/// <summary>What one side of a trade gains: signed quantums of a market, and signed quote quantums after its fee.</summary>
internal readonly record struct HoldingsChange(Market Market, ExactInt Position, ExactInt Usdc)
{
    public static HoldingsChange Of(Market market, OrderSide side, ExactInt size, ExactInt quote, ExactInt fee) =>
        side == OrderSide.Buy ? new(market, size, -quote - fee) : new(market, -size, quote - fee);

    /// <summary>What an order's owner gains if that much of it fills at once, at that price and the maker fee.</summary>
    public static HoldingsChange OfMakerFill(Market market, OrderSide side, ExactInt subticks, Quantums size, FeeRates fees)
    {
        var quote = market.QuoteOf(subticks, size);
        return Of(market, side, size.Value, quote, quote.PartsPerMillion(fees.MakerPpm));
    }
}
