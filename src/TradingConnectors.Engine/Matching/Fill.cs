namespace TradingConnectors.Engine;

/// <summary>One trade on the book, at the maker's price. The quote amount and the fees are in quote quantums.</summary>
internal sealed record Fill(Order Maker, Order Taker, Quantums Size, ExactInt Quote, ExactInt MakerFee, ExactInt TakerFee) : Trade
{
    public Subticks Price => Maker.Price;

    /// <summary>All that has filled under the maker's id, this fill included.</summary>
    public Quantums MakerFilled { get; init; }

    /// <summary>All that has filled under the taker's id, this fill included.</summary>
    public Quantums TakerFilled { get; init; }

    /// <summary>Whether the taker's subaccount was being liquidated.</summary>
    public bool IsLiquidation => Taker.Id.Kind == OrderKind.Liquidation;

    /// <summary>What a liquidated taker pays to the insurance fund; negative when the fund covers its shortfall.</summary>
    public ExactInt InsuranceFee { get; init; }

    public override HoldingsChange MakerChange(Market market) => HoldingsChange.Of(market, Maker.Side, Size.Value, Quote, MakerFee);

    public override HoldingsChange TakerChange(Market market) => HoldingsChange.Of(market, Taker.Side, Size.Value, Quote, TakerFee + InsuranceFee);
}
