using System.Text.Json;

namespace TradingConnectors;

/// <summary>A position changed, through a fill or because the exchange corrected it.</summary>
public sealed class PositionChanged : ConnectorEvent
{
    internal PositionChanged(Position position, bool isCorrection)
    {
        Position = position;
        IsCorrection = isCorrection;
    }

    /// <summary>The position now.</summary>
    public Position Position { get; }

    /// <summary>Whether the connector took the exchange's position because the fills did not add up to it. Otherwise a fill has moved it.</summary>
    public bool IsCorrection { get; }

    private protected override string JsonType => "POSITION_CHANGED";

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteString("trading_pair", Position.TradingPair);
        json.WriteDecimal("amount", Position.Amount);
        json.WriteDecimal("entry_price", Position.EntryPrice);
    }
}
