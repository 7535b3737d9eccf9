using TradingConnectors;

namespace Snippets;

internal sealed class Hedger(Connector hedgeVenue) : ConnectorListener
{
    protected override void OnOrderFilled(OrderFilled e) => hedgeVenue.Place(new OrderRequest
    {
        TradingPair = e.TradingPair,
        Side = e.Side == Side.Buy ? Side.Sell : Side.Buy,
        Type = OrderType.Market,
        Amount = e.Amount,
    });
}
