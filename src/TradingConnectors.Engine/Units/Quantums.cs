namespace TradingConnectors.Engine;

/// <summary>A size in a market's smallest unit.</summary>
internal readonly record struct Quantums(ulong Value)
{
    public bool IsZero => Value == 0;

    public static Quantums operator +(Quantums left, Quantums right) => new(checked(left.Value + right.Value));

    public static Quantums operator -(Quantums left, Quantums right) => new(checked(left.Value - right.Value));

    public static bool operator <(Quantums left, Quantums right) => left.Value < right.Value;

    public static bool operator >(Quantums left, Quantums right) => left.Value > right.Value;

    public static Quantums Min(Quantums left, Quantums right) => left < right ? left : right;
}
