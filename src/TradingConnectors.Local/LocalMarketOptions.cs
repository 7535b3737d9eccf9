namespace TradingConnectors.Local;

/// <summary>A perpetual market to add to a <see cref="LocalExchange"/>.</summary>
public sealed class LocalMarketOptions
{
    private const int MaxBaseLength = 20;
    private const string Quote = "-USD";
    private const string GridRule = "must be from 0.00000001 to 1,000,000, with at most 8 decimals";

    /// <summary>1 to 20 ASCII letters or digits, and then <c>-USD</c>.</summary>
    public required string TradingPair { get; set; }

    /// <summary>The first oracle price, from one tick to 10^9.</summary>
    public required decimal Price { get; set; }

    /// <summary>Every price is a multiple of this. From 10^-8 to 10^6.</summary>
    public required decimal PriceTick { get; set; }

    /// <summary>Every amount is a multiple of this. From 10^-8 to 10^6.</summary>
    public required decimal AmountStep { get; set; }

    /// <summary>The initial margin as a fraction of a position's value; the maintenance margin is 60% of it. The default is 0.05.</summary>
    public decimal InitialMarginRate { get; set; } = 0.05m;

    /// <summary>The status that it starts in. The default is active.</summary>
    public LocalMarketStatus Status { get; set; }

    internal LocalMarketOptions ValidatedCopy()
    {
        var copy = (LocalMarketOptions)MemberwiseClone();
        return copy.FindFault() is { } fault ? throw new ArgumentException($"{nameof(LocalMarketOptions)}.{fault}.") : copy;
    }

    private static bool IsPair(string? pair) =>
        pair?.EndsWith(Quote, StringComparison.Ordinal) == true && pair[..^Quote.Length] is { Length: > 0 and <= MaxBaseLength } name && name.All(char.IsAsciiLetterOrDigit);

    private static bool IsWithin(decimal value, decimal max, int decimals) => value > 0 && value <= max && decimal.Round(value, decimals) == value;

    private string? FindFault() => this switch
    {
        _ when !IsPair(TradingPair) => $"{nameof(TradingPair)} must be 1 to 20 ASCII letters or digits and then {Quote}, such as DOGE-USD",
        _ when !IsWithin(PriceTick, 1_000_000, 8) => $"{nameof(PriceTick)} {GridRule}",
        _ when !IsWithin(AmountStep, 1_000_000, 8) => $"{nameof(AmountStep)} {GridRule}",
        _ when Price < PriceTick || Price > LocalMarket.MaxOraclePrice => $"{nameof(Price)} must be from one tick to 1,000,000,000",
        _ when !IsWithin(InitialMarginRate, 1, 6) => $"{nameof(InitialMarginRate)} must be above 0 and at most 1, with at most 6 decimals",
        _ when !Enum.IsDefined(Status) => $"{nameof(Status)} must be a defined value",
        _ => null,
    };
}
