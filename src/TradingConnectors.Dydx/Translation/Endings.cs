using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>The chain's errors and removal reasons in the connector's terms.</summary>
internal static class Endings
{
    private const string RemovalPrefix = "ORDER_REMOVAL_REASON_";

    public static Refusal Cancelled { get; } = new(EndReason.CancelRequested, "The order was cancelled.");

    public static Refusal Expired { get; } = new(EndReason.Expired, "The order's lifetime passed.");

    public static Refusal TwapSpent { get; } = new(EndReason.Expired, "The TWAP ran out of legs.");

    public static Refusal Unmatched { get; } = new(EndReason.ImmediateOrCancel, "The book held too little within the order's price.");

    public static Refusal Unexplained { get; } = new(EndReason.Exchange, "The order was cancelled from elsewhere or removed by the chain; the indexer does not keep which.");

    public static Refusal Vanished { get; } = new(EndReason.Expired, "The short-term order can no longer trade, and the indexer has not kept how it ended.");

    public static Refusal Withdrawn { get; } = new(EndReason.CancelRequested, "The order was cancelled before a node had taken it.");

    public static Refusal NoRoom { get; } = new(EndReason.RateLimited, "The order was not placed, because the address has used up what dYdX's rate limits allow for now.");

    public static Refusal NeverArrived(string? words) => new(EndReason.NeverArrived, $"The order never reached the chain, and no longer can. {words}".TrimEnd());

    public static Refusal Of(Verdict verdict) =>
        new(ReasonOf(verdict), $"{(verdict.Height > 0 ? "The order failed in its block" : "The node refused the order")} ({verdict}).{HintFor(verdict)}");

    /// <summary>Why an order left the book, or null if the words do not mean that it did.</summary>
    public static Refusal? OfRemoval(string? words) => words?.Replace(RemovalPrefix, "", StringComparison.Ordinal) switch
    {
        null or "" or "REPLACED" or "FULLY_FILLED" => null,
        "USER_CANCELED" => Cancelled,
        "EXPIRED" or "INDEXER_EXPIRED" => Expired,
        "IMMEDIATE_OR_CANCEL_WOULD_REST_ON_BOOK" => Unmatched,
        "REDUCE_ONLY_RESIZE" => new(EndReason.ReduceOnly, "No position was left for the order to reduce."),
        "SELF_TRADE_ERROR" => new(EndReason.SelfTrade, "A newer order of the same subaccount would have traded with it."),
        "UNDERCOLLATERALIZED" => new(EndReason.InsufficientFunds, "The subaccount lacked the collateral for the order's next fill."),
        "POST_ONLY_WOULD_CROSS_MAKER_ORDER" => new(EndReason.PostOnlyWouldCross, "The post-only order would have traded when it reached the book."),
        "FINAL_SETTLEMENT" => new(EndReason.MarketClosed, "The market was wound up."),
        var other => new(EndReason.Exchange, $"The chain removed the order ({Causes.Quote(other)})."),
    };

    private static EndReason ReasonOf(Verdict verdict) => (verdict.Codespace, verdict.Code) switch
    {
        ("sdk", 4 or 8 or 9) or ("dydxaccountplus", _) => EndReason.Unauthorized,
        ("sdk", 30) or ("clob", 10 or 3003) => EndReason.Expired,
        ("sdk", 20) or ("clob", 5001) => EndReason.RateLimited,
        ("clob", 7 or 3008) => EndReason.CancelRequested,
        ("clob", 8) => EndReason.UnknownPair,
        ("clob", 12 or 3004) => EndReason.InvalidOrder,
        ("clob", 34) => EndReason.MarketClosed,
        ("clob", 48 or 3002 or 9003) => EndReason.Unsupported,
        ("clob", 2001) => EndReason.ReduceOnly,
        ("clob", 2003) => EndReason.PostOnlyWouldCross,
        ("clob", 3007 or 10001) => EndReason.InsufficientFunds,
        _ => EndReason.Exchange,
    };

    private static string HintFor(Verdict verdict) => (verdict.Codespace, verdict.Code) switch
    {
        ("sdk", 20) => " Its mempool is full.",
        ("sdk", 32) => " Another program keeps using the address's sequence numbers.",
        ("dydxaccountplus", _) => " The authenticator does not permit this key, message, market or subaccount.",
        _ => "",
    };
}
