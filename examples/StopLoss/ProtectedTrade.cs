using TradingConnectors;

namespace StopLoss;

/// <summary>Buys, and leaves a stop-loss and a take-profit on the exchange. When one of them ends, it cancels the other.</summary>
public sealed class ProtectedTrade(Connector connector, string pair, Action<string> say)
{
    private const decimal Value = 1_000;        // USD to buy
    private const decimal Distance = 0.0008m;   // of each exit from the mid price; far tighter than a real stop, so that one fires soon

    /// <summary>Returns when the trade is over and its orders have ended. The token cancels the exits, and leaves the position.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        if (connector.GetTradingRule(pair) is { IsSpot: true })
        {
            throw new InvalidOperationException($"{pair} is a spot market, and reduce-only exits need a perpetual.");
        }

        var book = await connector.WatchOrderBookAsync(pair, stop);
        var mid = book.MidPrice ?? throw new InvalidOperationException($"The book of {pair} has no mid price to start from.");
        var entry = await connector.WaitForEndAsync(connector.Buy(pair, Value / mid), CancellationToken.None);
        if (entry.ExecutedAmount == 0)
        {
            throw new InvalidOperationException($"The entry bought nothing: {entry.EndMessage}");
        }

        // Entry and exit can both fill in part, so each round protects what is really held.
        var held = entry.ExecutedAmount;
        while (held > 0 && !stop.IsCancellationRequested)
        {
            say($"Holding {held:G29} {pair}, bought at {entry.AveragePrice:G7}.");
            var (first, sold) = await ExitAsync(held, mid, stop);
            held -= sold;
            if (sold == 0 && !stop.IsCancellationRequested)
            {
                throw new InvalidOperationException($"{held:G29} {pair} is left unprotected, because the {first.Tag} sold nothing: {first.EndMessage}");
            }

            if (held == 0)
            {
                say($"The {first.Tag} sold at {first.AveragePrice:G7}. No position is left.");
                return;
            }
        }

        say($"Stopped. A position of {held:G29} {pair} is left, unprotected.");
    }

    /// <summary>Places both exits and sees them end. Returns the one that decided the round, and what the two sold.</summary>
    private async Task<(InFlightOrder First, decimal Sold)> ExitAsync(decimal amount, decimal mid, CancellationToken stop)
    {
        // Both can fire before a cancel arrives. Being reduce-only, they cannot open a short between them.
        var exit = new OrderRequest { TradingPair = pair, Side = Side.Sell, Type = OrderType.Market, Amount = amount, ReduceOnly = true };
        ClientOrderId[] ids =
        [
            connector.Place(exit with { Trigger = OrderTrigger.StopLoss(mid * (1 - Distance)), Tag = "stop-loss" }),
            connector.Place(exit with { Trigger = OrderTrigger.TakeProfit(mid * (1 + Distance)), Tag = "take-profit" }),
        ];
        var ends = Array.ConvertAll(ids, id => connector.WaitForEndAsync(id, CancellationToken.None));

        using var cancelOnStop = stop.Register(CancelBoth);
        var first = await await Task.WhenAny(ends);
        CancelBoth();
        var ended = await Task.WhenAll(ends);
        return (Array.Find(ended, order => order.ExecutedAmount > 0) ?? first, ended.Sum(order => order.ExecutedAmount));

        void CancelBoth() => Array.ForEach(ids, id => connector.Cancel(id));
    }
}
