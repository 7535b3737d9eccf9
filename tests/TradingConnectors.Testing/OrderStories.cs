using System.Globalization;

namespace TradingConnectors.Testing;

/// <summary>Reads orders' stories out of an event stream.</summary>
public static class OrderStories
{
    /// <summary>One order's story in words, such as "Created, Filled 0.4, Cancelled 0.4 Expired".</summary>
    public static string Tell(IEnumerable<ConnectorEvent> events, ClientOrderId id) => string.Join(
        ", ",
        events.OfType<OrderEvent>().Where(e => e.ClientOrderId == id).Select(e => e switch
        {
            OrderCreated => "Created",
            OrderFilled fill => $"Filled {Text(fill.Amount)}{(fill.IsLate ? " late" : "")}",
            OrderModified { Order: var order } => $"Modified {Text(order.Amount)} at {Text(order.Price.GetValueOrDefault())}",
            OrderCompleted completed => $"Completed {Text(completed.ExecutedAmount)}",
            OrderCancelled cancelled => $"Cancelled {Text(cancelled.ExecutedAmount)} {cancelled.Reason}",
            OrderFailed failed => $"Failed {failed.Reason}",
            _ => null,
        }).OfType<string>());

    /// <summary>Asserts that the sequence has no gap, no trade is reported twice, and every order has one whole story with true totals.</summary>
    public static void AssertWhole(IReadOnlyList<ConnectorEvent> events)
    {
        Assert.Equal(Enumerable.Range(1, events.Count).Select(number => (long)number), events.Select(e => e.Sequence));
        Assert.Distinct([.. events.OfType<OrderFilled>().Select(e => e.TradeId), .. events.OfType<ExternalFill>().Select(e => e.TradeId)]);
        foreach (var story in events.OfType<OrderEvent>().GroupBy(e => e.ClientOrderId))
        {
            Assert.Matches(@"^(Failed \w+|Created(, Filled [\d.]+|, Modified [\d.]+ at [\d.]+)*, (Completed [\d.]+|Cancelled [\d.]+ \w+))$", Tell(story, story.Key));
            var end = story.Last(e => e is OrderCompleted or OrderCancelled or OrderFailed).Order;
            var filled = story.OfType<OrderFilled>().Sum(fill => fill.Amount);
            Assert.Equal(filled + story.First().Order.ExecutedAmount, end.ExecutedAmount);

            // Only a fill that races a modification can take an order beyond its amount.
            var isOverfilled = end.ExecutedAmount > end.Amount && story.Any(e => e is OrderModified);
            Assert.Equal(end.State == OrderState.Filled, end.Amount > 0 && (end.ExecutedAmount == end.Amount || isOverfilled));
        }
    }

    private static string Text(decimal value) => value.ToString("0.############", CultureInfo.InvariantCulture);
}
