namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The statuses of an order that was accepted.</summary>
internal static class Statuses
{
    public const string Open = "open";
    public const string Triggered = "triggered";
    public const string Filled = "filled";
    public const string Canceled = "canceled";
    public const string MarginCanceled = "marginCanceled";
    public const string SelfTradeCanceled = "selfTradeCanceled";
    public const string ReduceOnlyCanceled = "reduceOnlyCanceled";
    public const string SiblingFilledCanceled = "siblingFilledCanceled";
    public const string LiquidatedCanceled = "liquidatedCanceled";
    public const string DelistedCanceled = "delistedCanceled";
    public const string ScheduledCancel = "scheduledCancel";

    /// <summary>Whether the exchange cancelled the order without being asked.</summary>
    public static bool IsForced(string status) => status.EndsWith("Canceled", StringComparison.Ordinal);
}
