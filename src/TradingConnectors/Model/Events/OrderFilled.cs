using System.Text.Json;

namespace TradingConnectors;

/// <summary>One trade of a tracked order. Each trade is reported once.</summary>
public sealed class OrderFilled : OrderEvent
{
    private readonly FillReport _fill;

    internal OrderFilled(InFlightOrder order, FillReport fill, bool isLate, Position? position)
        : base(order)
    {
        _fill = fill;
        IsLate = isLate;
        Position = position;
    }

    /// <summary>Names this fill among all of the account's.</summary>
    public string TradeId => _fill.TradeId;

    /// <summary>The price of this trade.</summary>
    public decimal Price => _fill.Price;

    /// <summary>The size of this trade.</summary>
    public decimal Amount => _fill.Amount;

    /// <summary>What the account paid; negative for a rebate.</summary>
    public decimal Fee => _fill.Fee;

    /// <summary>The asset that the fee is in.</summary>
    public string FeeCurrency => _fill.FeeCurrency;

    /// <summary>Maker or taker.</summary>
    public Liquidity Liquidity => _fill.Liquidity;

    /// <summary>When it traded, by the exchange's clock.</summary>
    public DateTimeOffset TradedAt => _fill.Timestamp;

    /// <summary>Whether the exchange revealed this trade only after the order's closing event, whose total therefore lacks it.</summary>
    public bool IsLate { get; }

    /// <summary>The part of this trade that takes the order beyond its amount. It is zero unless a fill raced with a modification, or the exchange has misbehaved.</summary>
    public decimal ExcessAmount => Math.Clamp(Order.ExecutedAmount - Order.Amount, 0, Amount);

    /// <summary>
    /// The position with this fill and those that were raised before it, and no later one. Null on spot, and for an event that a
    /// journal of format 1 or 2 has kept.
    /// </summary>
    public Position? Position { get; }

    internal FillReport Report => _fill;

    private protected override string JsonType => "ORDER_FILLED";

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        base.WriteFields(json);
        json.WriteTrade(_fill);
        json.WriteBoolean("late", IsLate);
        json.WriteDecimal("excess_amount", ExcessAmount);
    }
}
