namespace TradingConnectors.Engine;

/// <summary>An order that committed state holds, with its committed fills. A TWAP has its progress, and its suborders' fills.</summary>
internal sealed record StoredOrder(Order Order, Quantums Filled, bool IsUntriggered, TwapProgress? Twap)
{
    public static StoredOrder Of(OrderRecord record)
    {
        var order = record.Stored!;
        return new(order, record.Twap is { } twap ? order.Size - twap.RemainingQuantums : record.CommittedFilled, record.IsUntriggered, record.Twap);
    }
}
