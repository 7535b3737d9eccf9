using TradingConnectors;

namespace Snippets;

internal static class EventManual
{
    public static async Task HedgeAsync(Connector maker, Connector hedge, string pair, TextWriter alerts, CancellationToken stop)
    {
        await hedge.WatchOrderBookAsync(pair, stop);
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (await timer.WaitForNextTickAsync(stop))
        {
            decimal unhedged = maker.GetPosition(pair).Amount + hedge.GetPosition(pair).Amount;
            if (hedge.GetTradingRule(pair) is not { } rule || hedge.GetOrderBook(pair)?.MidPrice is not { } price)
            {
                alerts.WriteLine($"{unhedged} {pair} is unhedged, and the hedge venue has no fresh book.");
                continue;
            }

            // What is under the market's minimum waits for more fills.
            decimal amount = rule.RoundAmount(Math.Abs(unhedged));
            if (amount > 0 && amount * price >= rule.MinNotional)
            {
                InFlightOrder order = await hedge.WaitForEndAsync(unhedged > 0 ? hedge.Sell(pair, amount) : hedge.Buy(pair, amount), stop);
                if (order.State != OrderState.Filled)
                {
                    alerts.WriteLine($"The hedge fell short, and is tried again: {order.EndMessage}");
                }
            }
        }
    }
}

internal sealed class Alerts(TextWriter output) : ConnectorListener
{
    protected override void OnOrderFilled(OrderFilled e) => output.WriteLine($"{e.Side} {e.Amount} {e.TradingPair} at {e.Price}");

    protected override void OnOrderFailed(OrderFailed e) => output.WriteLine($"Order {e.ClientOrderId} failed: {e.Message}");

    protected override void OnOverflow(SubscriptionOverflowException overflow) => output.WriteLine(overflow.Message);
}
