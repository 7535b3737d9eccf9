using TradingConnectors;

namespace ExampleHost;

/// <summary>What the example's own orders have done so far.</summary>
internal sealed class Tally
{
    private decimal _cash;
    private decimal _bought;

    public int Created { get; private set; }

    public int Failed { get; private set; }

    public int Fills { get; private set; }

    public decimal Volume { get; private set; }

    /// <summary>In the quote currency. A spot buy pays its fee in the token that it buys.</summary>
    public decimal Fees { get; private set; }

    /// <summary>The latest mid price, or failing that the last fill's.</summary>
    public decimal Mark { get; set; }

    /// <summary>Profit after fees, with what is still held valued at the mark.</summary>
    public decimal Profit => _cash + (_bought * Mark) - Fees;

    /// <summary>The account's position; on a spot market, which has none, what this run has bought.</summary>
    public decimal Position(Connector connector, string pair) => connector.GetTradingRule(pair) is { IsSpot: true } ? _bought : connector.GetPosition(pair).Amount;

    public void Add(ConnectorEvent next)
    {
        switch (next)
        {
            case OrderCreated { Order.IsExternal: false }:
                Created++;
                break;
            case OrderFailed:
                Failed++;
                break;
            case OrderFilled { Order.IsExternal: false } fill:
                var amount = fill.Side == Side.Buy ? fill.Amount : -fill.Amount;
                _bought += amount;
                _cash -= amount * fill.Price;
                Fills++;
                Volume += fill.Amount * fill.Price;
                Fees += fill.TradingPair.StartsWith($"{fill.FeeCurrency}/", StringComparison.Ordinal) ? fill.Fee * fill.Price : fill.Fee;
                Mark = Mark == 0 ? fill.Price : Mark;
                break;
        }
    }
}
