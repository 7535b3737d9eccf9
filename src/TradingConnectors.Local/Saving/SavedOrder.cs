using TradingConnectors.Engine;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>An order as it will stand after a restart. One without an end is stored in the engine's state.</summary>
internal sealed record SavedOrder(long Number, SavedTerms Terms, ulong ExecutedQuantums, bool IsTriggered, SavedEnd? End = null)
{
    public static SavedOrder Of(LocalOrder order) => new(order.Number, SavedTerms.Of(order.Terms), order.Executed.Value, order.IsTriggered, EndOf(order));

    private static SavedEnd? EndOf(LocalOrder order)
    {
        if (order.FinalReport is { } report)
        {
            // The format has no word for a full equity tier. The message says it.
            var reason = report.Reason == EndReason.OpenOrderLimit ? EndReason.InsufficientFunds : report.Reason;
            return new(report.Status, IsLost: false, reason, report.Message);
        }

        if (order.IsOpened && !order.OnChain.Id.IsShortTerm)
        {
            return null;
        }

        // An order that had left the book and only waited for its end keeps its own reason.
        var cause = Endings.Of(order.Removal?.Reason ?? RemovalReason.Restart);
        return new(order.IsOpened ? ReportedStatus.Cancelled : ReportedStatus.Rejected, IsLost: true, cause.Reason, cause.Message);
    }
}

/// <summary>How an order ended. A lost one was still live when it was saved.</summary>
internal sealed record SavedEnd(ReportedStatus Status, bool IsLost, EndReason Reason, string? Message = null);
