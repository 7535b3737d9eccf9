namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>The one account of the fake exchange. Positions are valued at their last fill, with a leverage of 20.</summary>
internal sealed class FakeAccount
{
    public const decimal Leverage = 20;

    private decimal _cash = 1_000_000;

    public Dictionary<string, (decimal Size, decimal Entry, decimal Mark)> Positions { get; } = [];

    public List<FakeFill> Fills { get; } = [];

    public decimal Equity => _cash + Positions.Values.Sum(position => position.Size * position.Mark);

    public decimal MarginUsed => Positions.Values.Sum(position => Math.Abs(position.Size) * position.Mark) / Leverage;

    public decimal Free => Math.Max(0, Equity - MarginUsed);

    public decimal Position(string coin) => Positions.GetValueOrDefault(coin).Size;

    /// <summary>How much of the position an order on this side could close.</summary>
    public decimal Reducible(FakeOrder order) => Math.Max(0, -order.Sign * Position(order.Coin));

    public void Apply(FakeFill fill)
    {
        var (before, entry, _) = Positions.GetValueOrDefault(fill.Order.Coin);
        var change = fill.Order.Sign * fill.Size;
        var after = before + change;
        if (Math.Sign(after) != Math.Sign(before))
        {
            entry = fill.Price;
        }
        else if (Math.Abs(after) > Math.Abs(before))
        {
            entry = ((before * entry) + (change * fill.Price)) / after;
        }

        _cash -= (change * fill.Price) + fill.Fee;
        Fills.Add(fill);
        Positions[fill.Order.Coin] = (after, entry, fill.Price);
        if (after == 0)
        {
            Positions.Remove(fill.Order.Coin);
        }
    }
}
