using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

internal static class FeedExtensions
{
    /// <summary>Hands over what is known of an order, if anything is.</summary>
    public static void ReportIfKnown(this VenueFeed feed, OrderReport? report)
    {
        if (report is not null)
        {
            feed.Report(report);
        }
    }
}
