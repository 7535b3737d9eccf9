using System.Text.Json;

namespace TradingConnectors;

/// <summary>A position changed, through a fill or because the exchange corrected it.</summary>
public sealed class PositionChanged : ConnectorEvent
{
    internal PositionChanged(Position position)
    {
        Position = position;
    }

    /// <summary>The position now.</summary>
    public Position Position { get; }

    private protected override string JsonType => "POSITION_CHANGED";

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteString("trading_pair", Position.TradingPair);
        json.WriteDecimal("amount", Position.Amount);
        json.WriteDecimal("entry_price", Position.EntryPrice);
    }
}
