using System.Text.Json;

namespace TradingConnectors;

/// <summary>A trade of the account that belongs to no tracked order: one placed elsewhere, or one that the exchange forced.</summary>
public sealed class ExternalFill : ConnectorEvent
{
    private readonly FillReport _fill;

    internal ExternalFill(FillReport fill, Position? position)
    {
        _fill = fill;
        Position = position;
    }

    /// <summary>The exchange's id of the order, where there was one.</summary>
    public ExchangeOrderId? ExchangeOrderId => _fill.ExchangeOrderId;

    /// <summary>The market.</summary>
    public string TradingPair => _fill.TradingPair;

    /// <summary>The account's side of the trade.</summary>
    public Side Side => _fill.Side;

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

    /// <summary>What made the account trade.</summary>
    public FillOrigin Origin => _fill.Origin;

    /// <summary>
    /// The position with this fill and those that were raised before it, and no later one. Null on spot, and for an event that a
    /// journal of format 1 or 2 has kept.
    /// </summary>
    public Position? Position { get; }

    internal FillReport Report => _fill;

    private protected override string JsonType => "EXTERNAL_FILL";

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteString("exchange_order_id", ExchangeOrderId?.ToString());
        json.WriteString("trading_pair", TradingPair);
        json.WriteCode("side", Side);
        json.WriteTrade(_fill);
        json.WriteCode("origin", Origin);
    }
}
