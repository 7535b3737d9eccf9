using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>What the exchange's order statuses mean. The list grows, so an ending is recognised by its suffix.</summary>
internal static class StatusWords
{
    /// <summary>A report that still lacks the order's ids.</summary>
    public static OrderReport Report(string tradingPair, string word)
    {
        var status = StatusOf(word);
        return new OrderReport
        {
            TradingPair = tradingPair,
            Status = status,
            Reason = ReasonOf(word),
            ExecutedAmount = MatchedNothing(word) ? 0 : null,
            Message = status is ReportedStatus.Open or ReportedStatus.Filled ? null : $"Hyperliquid reports the order as {Causes.Quote(word)}{Gloss(word)}.",
        };
    }

    private static string Gloss(string word) => ReasonOf(word) == EndReason.OpenOrderLimit ? ": the account has too many open orders" : "";

    // The exchange calls these rejections, but the order was valid and met the book.
    private static bool MatchedNothing(string word) => word is "iocCancelRejected" or "marketOrderNoLiquidityRejected";

    private static ReportedStatus StatusOf(string word) => word switch
    {
        "open" or "triggered" => ReportedStatus.Open,
        "filled" => ReportedStatus.Filled,
        _ when word == "canceled" || MatchedNothing(word) => ReportedStatus.Cancelled,
        _ when word == "rejected" || word.EndsWith("Rejected", StringComparison.Ordinal) => ReportedStatus.Rejected,
        _ when word.EndsWith("Canceled", StringComparison.Ordinal) || word.EndsWith("Cancel", StringComparison.Ordinal) => ReportedStatus.Cancelled,
        _ => ReportedStatus.Unrecognized,
    };

    private static EndReason ReasonOf(string word) => word switch
    {
        "canceled" => EndReason.CancelRequested,
        "marginCanceled" or "perpMarginRejected" or "insufficientSpotBalanceRejected" => EndReason.InsufficientFunds,
        "delistedCanceled" => EndReason.MarketClosed,
        "tooManyOpenOrdersRejected" => EndReason.OpenOrderLimit,
        "selfTradeCanceled" => EndReason.SelfTrade,
        "reduceOnlyCanceled" or "reduceOnlyRejected" => EndReason.ReduceOnly,
        "badAloPxRejected" => EndReason.PostOnlyWouldCross,
        "minTradeNtlRejected" => EndReason.BelowMinimum,
        "tickRejected" or "badTriggerPxRejected" or "oracleRejected" => EndReason.InvalidOrder,
        _ when MatchedNothing(word) => EndReason.ImmediateOrCancel,
        _ => EndReason.Exchange,
    };
}
