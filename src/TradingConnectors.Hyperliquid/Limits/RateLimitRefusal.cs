using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>The words for an action that one of the limits holds back.</summary>
internal static class RateLimitRefusal
{
    /// <summary>The cause names the limit, and ends its sentence.</summary>
    public static Refusal Of(string cause, TimeSpan wait) =>
        new(EndReason.RateLimited, FormattableString.Invariant($"It was not sent, because {cause} Try again in {Math.Max(1, Math.Ceiling(wait.TotalSeconds))} s."));
}
