using TradingConnectors;

namespace StopLoss;

/// <summary>Buys, and keeps a stop-loss on the exchange for as long as anything is held, beside a take-profit.</summary>
public sealed class ProtectedTrade(Connector connector, string pair, Action<string> say)
{
    private const decimal Value = 1_000;        // USD to buy
    private const decimal Distance = 0.0008m;   // of each exit from the mid price; far tighter than a real stop, so that one fires soon
    private const int MaxMisses = 2;            // stop-losses that may sell nothing before it sells at the market instead
    private const string StopLossTag = "stop-loss";
    private const string TakeProfitTag = "take-profit";

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(20);

    private readonly List<ClientOrderId> _exits = [];
    private decimal _bought;

    /// <summary>What paces its looks at the orders. The connector's clock is the real one live, and the data's in a backtest.</summary>
    public TimeProvider Clock { get; init; } = connector.Clock;

    private IEnumerable<InFlightOrder> Exits => _exits.Select(Read);

    private decimal Held => _bought - Exits.Sum(exit => exit.ExecutedAmount);

    /// <summary>Returns when the position is closed or, once the token has fired, when the exchange has confirmed its stop-loss.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        var rule = connector.GetTradingRule(pair);
        if (rule is { IsSpot: true })
        {
            throw new InvalidOperationException($"{pair} is a spot market, and reduce-only exits need a perpetual.");
        }

        // A journal brings back the exits that an earlier run left. Buying again would add to a trade that is still open.
        var restored = connector.OpenOrders.Where(order => order.TradingPair == rule?.TradingPair && !order.IsExternal).ToList();
        if (restored.Find(order => order.Tag == StopLossTag) is { Trigger: { } trigger } stopLoss)
        {
            var takeProfit = restored.Find(order => order.Tag == TakeProfitTag);
            _exits.AddRange(restored.Where(order => order == stopLoss || order == takeProfit).Select(order => order.ClientOrderId));
            _bought = Math.Clamp(connector.GetPosition(pair).Amount, 0, stopLoss.RemainingAmount) + Exits.Sum(exit => exit.ExecutedAmount);
            say($"Going on with {Held:G29} {pair} from the last run.");
            await ProtectAsync(trigger.Price / (1 - Distance), stopLoss.ClientOrderId, takeProfit?.ClientOrderId, stop);
        }
        else
        {
            await ProtectAsync(await BuyAsync(stop), stopLoss: null, takeProfit: null, stop);
        }
    }

    /// <summary>Returns the mid price that it started from.</summary>
    private async Task<decimal> BuyAsync(CancellationToken stop)
    {
        var book = await connector.WatchOrderBookAsync(pair, stop);
        var mid = book.MidPrice ?? throw new InvalidOperationException($"The book of {pair} has no mid price to start from.");
        stop.ThrowIfCancellationRequested();

        // From here on the token ends no wait, because whatever the entry buys needs its stop.
        var entry = await connector.WaitForEndAsync(connector.Buy(pair, Value / mid), CancellationToken.None);
        _bought = entry.ExecutedAmount > 0 ? entry.ExecutedAmount : throw new InvalidOperationException($"The entry bought nothing: {entry.EndMessage}");
        say($"Holding {_bought:G29} {pair}, bought at {entry.AveragePrice:G7}.");
        return mid;
    }

    // An exit can fill in part, so one that has ended is placed again for what is still held.
    private async Task ProtectAsync(decimal mid, ClientOrderId? stopLoss, ClientOrderId? takeProfit, CancellationToken stop)
    {
        using var timer = new PeriodicTimer(Interval, Clock);
        while (true)
        {
            // The orders are read before the amount, so that an exit which has ended is counted in full.
            var (loss, profit) = (stopLoss is { } lossId ? Read(lossId) : null, takeProfit is { } profitId ? Read(profitId) : null);
            var held = Held;
            if (held <= 0)
            {
                await FinishAsync();
                return;
            }

            if (loss is null or { IsDone: true })
            {
                stopLoss = await PlaceStopLossAsync(held, mid, loss);
            }

            if (!stop.IsCancellationRequested)
            {
                // One that sold nothing would most likely do so again, and the stop-loss protects the position without it.
                takeProfit = profit is null or { IsDone: true, ExecutedAmount: > 0 } ? Place(held, OrderTrigger.TakeProfit(mid * (1 + Distance)), TakeProfitTag) : takeProfit;
            }
            else if (profit is { IsDone: false })
            {
                // If it filled later, nobody would be here to cancel the stop-loss.
                connector.Cancel(profit.ClientOrderId);
            }
            else if (loss is { State: OrderState.Open, IsUntriggered: true, IsUnconfirmed: false })
            {
                say($"Stopped. A position of {held:G29} {pair} is left, with its stop-loss at {loss.Trigger?.Price:G29} on the exchange.");
                return;
            }

            await timer.WaitForNextTickAsync(CancellationToken.None);
        }
    }

    private async Task<ClientOrderId> PlaceStopLossAsync(decimal held, decimal mid, InFlightOrder? last)
    {
        var misses = Exits.Count(exit => exit is { Tag: StopLossTag, IsDone: true, ExecutedAmount: 0 });
        if (misses > MaxMisses)
        {
            await CancelExitsAsync();
            throw new InvalidOperationException($"{held:G29} {pair} is left unprotected, because the stop-loss sold nothing: {last?.EndMessage}");
        }

        return Place(held, misses < MaxMisses ? OrderTrigger.StopLoss(mid * (1 - Distance)) : null, StopLossTag);
    }

    // Both can fire before a cancel arrives. Being reduce-only, they cannot open a short between them.
    private ClientOrderId Place(decimal amount, OrderTrigger? trigger, string tag)
    {
        _exits.Add(connector.Place(new OrderRequest
        {
            TradingPair = pair,
            Side = Side.Sell,
            Type = OrderType.Market,
            Amount = amount,
            ReduceOnly = true,
            Trigger = trigger,
            Tag = tag,
            KeepOnStop = tag == StopLossTag,
        }));
        return _exits[^1];
    }

    private async Task FinishAsync()
    {
        await CancelExitsAsync();
        var seller = Exits.LastOrDefault(exit => exit.ExecutedAmount > 0);
        say(seller is null ? "No position is left." : $"The {seller.Tag} sold at {seller.AveragePrice:G7}. No position is left.");
    }

    private async Task CancelExitsAsync()
    {
        foreach (var id in _exits)
        {
            connector.Cancel(id);
        }

        await Task.WhenAll(_exits.Select(id => connector.WaitForEndAsync(id, CancellationToken.None)));
    }

    private InFlightOrder Read(ClientOrderId id) => connector.GetOrder(id)!;
}
