namespace TradingConnectors;

/// <summary>The name an order has from the moment it is placed, whatever the exchange later calls it.</summary>
public readonly record struct ClientOrderId
{
    internal const int MaxLength = 64;

    private readonly string? _value;

    /// <summary>Wraps an id of 1 to 64 visible ASCII characters.</summary>
    /// <exception cref="ArgumentException">The text is empty, too long, or holds another character.</exception>
    public ClientOrderId(string value)
    {
        ArgumentNullException.ThrowIfNull(value);
        if (!IsWellFormed(value))
        {
            throw new ArgumentException($"A client order id has 1 to {MaxLength} visible ASCII characters and no spaces.", nameof(value));
        }

        _value = value;
    }

    /// <summary>The id as text.</summary>
    public override string ToString() => _value ?? "";

    internal static bool IsWellFormed(string value) =>
        value.Length is > 0 and <= MaxLength && !value.AsSpan().ContainsAnyExceptInRange('!', '~');
}
