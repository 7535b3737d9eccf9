using System.Globalization;
using TradingConnectors.Sqlite;

namespace TradingConnectors.Cli;

/// <summary>A journal as two tables for people: each order as it stood last, and each fill.</summary>
internal static class JournalTables
{
    public static IEnumerable<string> Lines(JournalContents journal)
    {
        if (journal.Owner is not { } owner)
        {
            return ["The journal is empty."];
        }

        // A caller may use an id again once its order has been forgotten.
        var orders = new OrderedDictionary<(ClientOrderId, DateTimeOffset), InFlightOrder>();
        var fills = new TextTable("TRADED (UTC)", "ORDER", "PAIR", "SIDE", "PRICE", "AMOUNT", "FEE", "LIQUIDITY", "TRADE");
        var (first, last) = (0L, 0L);
        foreach (var next in journal.Events())
        {
            (first, last) = (first == 0 ? next.Sequence : first, next.Sequence);
            if (next is OrderEvent { Order: var order })
            {
                orders[(order.ClientOrderId, order.CreatedAt)] = order;
            }

            AddFill(fills, next);
        }

        journal.RememberedOrders().ForEach(order => orders[(order.ClientOrderId, order.CreatedAt)] = order);
        var heading = FormattableString.Invariant($"Journal of {UserText.Escape(owner)}, with {(last == 0 ? "no events" : $"events {first} to {last}")}.");
        heading += journal.Mode == TradingMode.Active ? "" : $" The kill switch is at {journal.Mode}.";
        return OrderTable(orders.Values).Lines("Orders").Concat(fills.Lines("Fills")).Prepend(heading);
    }

    private static TextTable OrderTable(IEnumerable<InFlightOrder> orders)
    {
        var table = new TextTable("PLACED (UTC)", "ORDER", "PAIR", "SIDE", "TYPE", "PRICE", "AMOUNT", "EXECUTED", "STATE", "TAG");
        foreach (var order in orders.OrderBy(order => order.CreatedAt))
        {
            var type = Words(order.IsExternal ? "external" : null, order.Trigger?.Kind, order.Twap is null ? null : "TWAP", order.Type);
            var missing = order.MissingFillAmount > 0 ? $"(fills of {Number(order.MissingFillAmount)} missing)" : null;
            var state = Words(order.State, order.EndReason is { } reason ? $"({reason})" : null, order.IsUnconfirmed ? "(unconfirmed)" : null, missing);
            table.Add(Time(order.CreatedAt), $"{order.ClientOrderId}", order.TradingPair, $"{order.Side}", type, Number(order.Price), Number(order.Amount), Number(order.ExecutedAmount), state, order.Tag ?? "");
        }

        return table;
    }

    private static void AddFill(TextTable table, ConnectorEvent next)
    {
        if (next is OrderFilled own)
        {
            table.Add(Time(own.TradedAt), $"{own.ClientOrderId}", own.TradingPair, $"{own.Side}", Number(own.Price), Number(own.Amount), Words(Number(own.Fee), own.FeeCurrency), $"{own.Liquidity}", own.TradeId);
        }
        else if (next is ExternalFill other)
        {
            var origin = other.Origin == FillOrigin.Order ? "(external)" : $"({other.Origin})";
            table.Add(Time(other.TradedAt), origin, other.TradingPair, $"{other.Side}", Number(other.Price), Number(other.Amount), Words(Number(other.Fee), other.FeeCurrency), $"{other.Liquidity}", other.TradeId);
        }
    }

    private static string Words(params object?[] words) => string.Join(' ', words.OfType<object>());

    private static string Time(DateTimeOffset time) => time.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    private static string Number(decimal? value) => value?.ToString("0.############################", CultureInfo.InvariantCulture) ?? "";
}
