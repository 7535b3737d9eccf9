using TradingConnectors;

namespace Snippets;

internal sealed class Progress
{
    public decimal Bought { get; set; }
}

internal sealed class Accumulator(string pair, decimal target) : Strategy<Progress>
{
    private DateTimeOffset _pausedUntil;

    protected override void OnStart()
    {
        Connector.WatchOrderBook(pair);
        Every(TimeSpan.FromMilliseconds(500), Requote);
    }

    protected override void OnOrderFilled(OrderFilled e)
    {
        State.Bought += e.Amount;
        Console.WriteLine($"Bought {e.Amount} at {e.Price}, and {State.Bought} in all.");
    }

    protected override void OnOrderFailed(OrderFailed e)
    {
        // The same order would probably fail again, and each try counts against the rate limit.
        Console.WriteLine($"{e.Reason}: {e.Message}");
        _pausedUntil = Now.AddSeconds(5);
    }

    private void Requote()
    {
        // The book is null while it is stale. There is no price then, and the bid is cancelled.
        decimal? price = Connector.IsReady ? Connector.GetOrderBook(pair)?.MidPrice * 0.9997m : null;
        if (State.Bought >= target)
        {
            Stop();
        }
        else if (Connector.OpenOrders is [var bid])
        {
            if (price is null || Math.Abs(bid.Price!.Value - price.Value) > price * 0.0005m)
            {
                Connector.Cancel(bid.ClientOrderId);
            }
        }
        else if (price is not null && Now >= _pausedUntil)
        {
            decimal amount = Math.Min(0.1m, target - State.Bought);
            Connector.Place(new OrderRequest { TradingPair = pair, Side = Side.Buy, Type = OrderType.PostOnly, Amount = amount, Price = price });
        }
    }
}
