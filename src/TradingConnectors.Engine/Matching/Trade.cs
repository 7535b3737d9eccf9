namespace TradingConnectors.Engine;

/// <summary>An exchange of a position for collateral between two subaccounts. The taker is the side that caused it.</summary>
internal abstract record Trade
{
    public abstract HoldingsChange MakerChange(Market market);

    public abstract HoldingsChange TakerChange(Market market);
}
