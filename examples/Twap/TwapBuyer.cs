using TradingConnectors;

namespace Twap;

/// <summary>Has the exchange buy in legs, and follows that one order to its end.</summary>
public sealed class TwapBuyer(Connector connector, string pair, Action<string> say)
{
    private const decimal Value = 2_000;        // USD to buy in all
    private const decimal MaxSlippage = 0.03m;  // how far above the market a leg may pay
    private const int BarWidth = 10;

    private static readonly TimeSpan Duration = TimeSpan.FromMinutes(5);

    /// <summary>Returns when the order has ended. The token cancels it.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        var book = await connector.WatchOrderBookAsync(pair, stop);
        var arrival = book.MidPrice ?? throw new InvalidOperationException($"The book of {pair} has no mid price to start from.");

        await using var events = connector.Subscribe();

        // After a crash, a journal brings the order back. Placing another would buy twice.
        var restored = connector.OpenOrders.FirstOrDefault(order => order is { Twap: not null, IsExternal: false } && order.TradingPair == book.TradingPair);
        var id = restored?.ClientOrderId ?? connector.Place(new OrderRequest
        {
            TradingPair = pair,
            Side = Side.Buy,
            Type = OrderType.Market,
            Amount = Value / arrival,
            MaxSlippage = MaxSlippage,
            Twap = new TwapSchedule { Duration = Duration },
        });

        // The exchange would go on buying without us. A leg can still fill after the cancel, so read on to the end.
        using var cancelOnStop = stop.Register(() => connector.Cancel(id));
        await foreach (var next in events)
        {
            if (next is not OrderEvent { Order: var order } || order.ClientOrderId != id)
            {
                continue;
            }

            if (order is { State: OrderState.Failed, EndReason: not EndReason.CancelledBeforeSending })
            {
                throw new InvalidOperationException($"The TWAP failed: {order.EndMessage}");
            }

            say(Progress(order, arrival));
            if (order is { State: OrderState.Cancelled, EndReason: not (EndReason.CancelRequested or EndReason.Expired) })
            {
                throw new InvalidOperationException($"The TWAP ended early: {order.EndMessage}");
            }

            if (order.IsDone)
            {
                return;
            }
        }
    }

    private static string Progress(InFlightOrder order, decimal arrival)
    {
        var done = order.ExecutedAmount / order.Amount;
        var bar = new string('#', (int)Math.Round(done * BarWidth)).PadRight(BarWidth, '.');
        var price = order.AveragePrice is { } average
            ? $"average {average:G7}, {((average / arrival) - 1) * 10_000:+0.0;-0.0} bp against"
            : "nothing bought,";
        return $"[{bar}] {done,4:0%} of {order.Amount}, {price} arrival {arrival:G7}";
    }
}
