namespace TradingConnectors.State;

/// <summary>How much the orders on each side can still add to one position.</summary>
internal sealed class OpenAmounts
{
    private decimal _buys;
    private decimal _sells;

    public decimal On(Side side) => side == Side.Buy ? _buys : _sells;

    public void Add(Side side, decimal amount) => (side == Side.Buy ? ref _buys : ref _sells) += amount;
}
