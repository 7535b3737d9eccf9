namespace TradingConnectors.Engine;

/// <summary>One trade, at the maker's price. The quote amount and the fees are in quote quantums.</summary>
internal sealed record Fill(Order Maker, Order Taker, Quantums Size, ExactInt Quote, ExactInt MakerFee, ExactInt TakerFee)
{
    public Subticks Price => Maker.Price;

    public HoldingsChange MakerChange(Market market) => HoldingsChange.Of(market, Maker.Side, Size, Quote, MakerFee);

    public HoldingsChange TakerChange(Market market) => HoldingsChange.Of(market, Taker.Side, Size, Quote, TakerFee);
}
