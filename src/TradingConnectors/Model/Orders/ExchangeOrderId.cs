namespace TradingConnectors;

/// <summary>The exchange's own name for an order.</summary>
public readonly record struct ExchangeOrderId
{
    private readonly string? _value;

    /// <summary>Wraps an id as the exchange spells it.</summary>
    /// <exception cref="ArgumentException">The text is empty.</exception>
    public ExchangeOrderId(string value)
    {
        ArgumentException.ThrowIfNullOrEmpty(value);
        _value = value;
    }

    /// <summary>The id as text.</summary>
    public override string ToString() => _value ?? "";
}
