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
    }
}
