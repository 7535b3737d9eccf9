namespace TradingConnectors.Engine;

/// <summary>Two positions closed against each other, with no book and no fees.</summary>
/// <param name="Market">The market of both positions.</param>
/// <param name="Closed">The subaccount that is deleveraged or settled, whose price it is.</param>
/// <param name="Counterparty">The subaccount whose opposite position shrinks by as much.</param>
/// <param name="Side">The side of <paramref name="Closed"/>.</param>
/// <param name="Size">In quantums.</param>
/// <param name="Quote">The quote quantums that the buyer pays. The bankruptcy price of a short deep in debt can be negative.</param>
/// <param name="IsFinalSettlement">Whether the market is being settled. If not, this is deleveraging.</param>
internal sealed record Offset(
    MarketId Market, SubaccountId Closed, SubaccountId Counterparty, OrderSide Side, ExactInt Size, ExactInt Quote, bool IsFinalSettlement) : Trade
{
    public override HoldingsChange MakerChange(Market market) =>
        HoldingsChange.Of(market, Side == OrderSide.Buy ? OrderSide.Sell : OrderSide.Buy, Size, Quote, default);

    public override HoldingsChange TakerChange(Market market) => HoldingsChange.Of(market, Side, Size, Quote, default);
}
