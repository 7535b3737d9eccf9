using System.Globalization;

namespace TradingConnectors.Strategies;

/// <summary>
/// Gives out a strategy's client order ids. They begin with its name, which says whose an order is in any run and at any age,
/// and count up behind 80 random bits, so that they do not repeat after a crash.
/// </summary>
internal sealed class OrderIds(string name, Func<string, int, string> randomText)
{
    private readonly string _prefix = $"{name}:";
    private readonly string _run = randomText("0123456789abcdefghjkmnpqrstvwxyz", 16);
    private long _count;

    public ClientOrderId Next() => new(string.Create(CultureInfo.InvariantCulture, $"{_prefix}{_run}-{++_count}"));

    public bool Owns(InFlightOrder order) => !order.IsExternal && order.ClientOrderId.ToString().StartsWith(_prefix, StringComparison.Ordinal);
}
