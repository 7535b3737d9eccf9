using System.Globalization;

namespace TradingConnectors.Hyperliquid;

/// <summary>The exchange's ids as the connector sees them. TWAPs are numbered apart from orders, so theirs have a prefix.</summary>
internal static class OrderIds
{
    private const string TwapPrefix = "twap-";

    public static ExchangeOrderId OfOrder(ulong oid) => new(oid.ToString(CultureInfo.InvariantCulture));

    public static ExchangeOrderId OfTwap(ulong twapId) => new(TwapPrefix + twapId.ToString(CultureInfo.InvariantCulture));

    public static bool IsTwap(ExchangeOrderId? id) => id?.ToString().StartsWith(TwapPrefix, StringComparison.Ordinal) == true;

    /// <summary>The oid or the TWAP id.</summary>
    public static ulong Number(ExchangeOrderId id) => ulong.Parse(id.ToString().AsSpan(IsTwap(id) ? TwapPrefix.Length : 0), CultureInfo.InvariantCulture);

    public static string? WireId(string? cloid) => string.IsNullOrEmpty(cloid) ? null : cloid.ToLowerInvariant();
}
