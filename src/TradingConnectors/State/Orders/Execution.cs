using System.Text.Json.Serialization;

namespace TradingConnectors.State;

/// <summary>What has traded under an order.</summary>
/// <param name="Earlier">What executed before the order was adopted or bound, and was not reported as its own.</param>
/// <param name="Reported">The sum of the fills that were.</param>
/// <param name="Value">Their value at their prices.</param>
internal readonly record struct Execution(decimal Earlier, decimal Reported, decimal Value)
{
    [JsonIgnore]
    public decimal Amount => Earlier + Reported;

    [JsonIgnore]
    public decimal? AveragePrice => Reported == 0 ? null : Value / Reported;

    public static Execution Of(FillReport fill) => new(0, fill.Amount, fill.Amount * fill.Price);

    public static Execution operator +(Execution left, Execution right) => new(left.Earlier + right.Earlier, left.Reported + right.Reported, left.Value + right.Value);
}
