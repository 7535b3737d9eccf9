using System.Globalization;
using TradingConnectors.Sqlite;

namespace TradingConnectors.Cli;

/// <summary>
/// A journal as two tables for people: each order as it stood last, and each fill. To keep its memory small it reads the
/// events once for the columns' widths, and again for each table.
/// </summary>
internal static class JournalTables
{
    public const string Empty = "The journal is empty.";

    public static IEnumerable<string> Lines(JournalContents journal)
    {
        if (journal.Owner is not { } owner)
        {
            return [Empty];
        }

        var sorter = new OrderSorter(journal.RememberedOrders(), OrderSorter.DefaultWindow);
        Layout layout;
        do
        {
            layout = new Layout();
            foreach (var order in sorter.Survey(layout.Observe(journal.Events())))
            {
                layout.Orders.Measure(OrderRow(order));
            }
        }
        while (!sorter.IsExact);

        var heading = FormattableString.Invariant($"Journal of {UserText.Escape(owner)}, with {(layout.Last == 0 ? "no events" : $"events {layout.First} to {layout.Last}")}.");
        heading += journal.Mode == TradingMode.Active ? "" : $" The kill switch is at {journal.Mode}.";
        var orders = layout.Orders.Lines("Orders", sorter.Sort(journal.Events()).Select(OrderRow));
        var fills = layout.Fills.Lines("Fills", JournalFill.Among(journal.Events()).Select(FillRow));
        return orders.Concat(fills).Prepend(heading);
    }

    public static string Time(DateTimeOffset time) => time.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    private static string[] OrderRow(InFlightOrder order)
    {
        var type = Words(order.IsExternal ? "external" : null, order.Trigger?.Kind, order.Twap is null ? null : "TWAP", order.Type);
        var missing = order.MissingFillAmount > 0 ? $"(fills of {Number(order.MissingFillAmount)} missing)" : null;
        var state = Words(order.State, order.EndReason is { } reason ? $"({reason})" : null, order.IsUnconfirmed ? "(unconfirmed)" : null, missing);
        return [Time(order.CreatedAt), $"{order.ClientOrderId}", order.TradingPair, $"{order.Side}", type, Number(order.Price), Number(order.Amount), Number(order.ExecutedAmount), state, order.Tag ?? ""];
    }

    private static string[] FillRow(JournalFill fill)
    {
        var trade = fill.Trade;
        var order = fill.Order?.ClientOrderId.ToString() ?? (trade.Origin == FillOrigin.Order ? "(external)" : $"({trade.Origin})");
        return [Time(trade.Timestamp), order, trade.TradingPair, $"{trade.Side}", Number(trade.Price), Number(trade.Amount), Words(Number(trade.Fee), trade.FeeCurrency), $"{trade.Liquidity}", trade.TradeId];
    }

    private static string Words(params object?[] words) => string.Join(' ', words.OfType<object>());

    private static string Number(decimal? value) => value is { } number ? Decimals.Text(number) : "";

    /// <summary>What has to be known before the first line is printed.</summary>
    private sealed class Layout
    {
        public TextTable Orders { get; } = new("PLACED (UTC)", "ORDER", "PAIR", "SIDE", "TYPE", "PRICE", "AMOUNT", "EXECUTED", "STATE", "TAG");

        public TextTable Fills { get; } = new("TRADED (UTC)", "ORDER", "PAIR", "SIDE", "PRICE", "AMOUNT", "FEE", "LIQUIDITY", "TRADE");

        public long First { get; private set; }

        public long Last { get; private set; }

        /// <summary>Passes the events on, and notes their range and their fills.</summary>
        public IEnumerable<ConnectorEvent> Observe(IEnumerable<ConnectorEvent> events)
        {
            foreach (var next in events)
            {
                First = First == 0 ? next.Sequence : First;
                Last = next.Sequence;
                if (JournalFill.Of(next) is { } fill)
                {
                    Fills.Measure(FillRow(fill));
                }

                yield return next;
            }
        }
    }
}
