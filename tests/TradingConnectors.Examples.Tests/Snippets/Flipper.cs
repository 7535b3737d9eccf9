using TradingConnectors;

namespace Snippets;

internal sealed class Flipper(Connector connector)
{
    public void Handle(ConnectorEvent e)
    {
        if (e is OrderFilled { Side: Side.Buy } fill)
        {
            connector.Sell(fill.TradingPair, fill.Amount, fill.Price * 1.01m);
        }
        else if (e is OrderFailed failed)
        {
            // An offer can fail, as when its fill was under the market's minimum.
            Console.Error.WriteLine($"{failed.Order.Amount} {failed.TradingPair} was not placed: {failed.Message}");
        }
    }
}
