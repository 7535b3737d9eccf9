using TradingConnectors;

namespace Snippets;

internal sealed class Bidder(Connector connector, string pair)
{
    private const decimal Size = 0.1m;
    private const decimal TargetPosition = 0.3m;
    private int _stepsToWait;

    public void Handle(ConnectorEvent e)
    {
        if (e is OrderFilled fill)
        {
            Console.WriteLine($"Bought {fill.Amount} at {fill.Price}");
        }
        else if (e is OrderFailed failed)
        {
            // The same order would probably fail again, and each try counts against the rate limit.
            Console.WriteLine($"{failed.Reason}: {failed.Message}");
            _stepsToWait = 10;
        }
    }

    public void Step()
    {
        // Read the orders before the position, so that a fill between the two reads is not missed.
        var bids = connector.OpenOrders.Where(order => order.Tag == "bid").ToList();
        decimal position = connector.GetPosition(pair).Amount;

        // The book is null while it is stale. There is no price then, and the bid is cancelled.
        decimal? price = connector.IsReady ? connector.GetOrderBook(pair)?.MidPrice * 0.9997m : null;
        foreach (var bid in bids)
        {
            if (price is null || Math.Abs(bid.Price!.Value - price.Value) > price * 0.0005m)
            {
                connector.Cancel(bid.ClientOrderId);
            }
        }

        // A bid that is unconfirmed or being cancelled can still fill, so wait until it has ended.
        _stepsToWait = Math.Max(0, _stepsToWait - 1);
        if (price is not null && bids.Count == 0 && _stepsToWait == 0 && position + Size <= TargetPosition)
        {
            connector.Place(new OrderRequest { TradingPair = pair, Side = Side.Buy, Type = OrderType.PostOnly, Amount = Size, Price = price, Tag = "bid" });
        }
    }
}
