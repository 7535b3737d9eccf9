using System.Globalization;

namespace TradingConnectors.State;

/// <summary>Counts up behind 80 random bits, so ids do not repeat across restarts, whatever the clock or a seed says.</summary>
internal sealed class ClientOrderIdSource(string prefix, Func<string, int, string> randomText)
{
    private readonly string _stem = $"{prefix}-{randomText("0123456789abcdefghjkmnpqrstvwxyz", 16)}-";
    private long _count;

    public ClientOrderId Next() => new(string.Create(CultureInfo.InvariantCulture, $"{_stem}{++_count}"));
}
