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

    public static Refusal Outdated { get; } = new(EndReason.Expired, "The order was not sent, because the chain had passed the last block that it was prepared for.");

    /// <summary>Takes the sentences that name the limit and say when to try again.</summary>
    public static Refusal NoRoom(string limit) => new(EndReason.RateLimited, $"The order was not placed. {limit}");

    public static string TryAgainIn(TimeSpan wait) => FormattableString.Invariant($"Try again in {Math.Max(1, Math.Ceiling(wait.TotalSeconds))} s.");

    public static Refusal NodeBehind(string node, uint blocks) => new(
        EndReason.NotPrepared,
        FormattableString.Invariant($"The order was not sent, because the node at {node} is {blocks:N0} blocks behind the chain. Use another node, or name more in DydxOptions.FallbackGrpcUrls."));

    /// <summary>For a short-term order that a node took and that the indexer never showed, so that nothing is known of the book.</summary>
    public static Refusal NeverShown(string? node) =>
        new(EndReason.Expired, $"The node at {node} admitted the order, but it expired without showing on the indexer. That node may be behind the chain, or the stream may have missed the order.");

    public static Refusal NeverArrived(string? words) => new(EndReason.NeverArrived, $"The order never reached the chain, and no longer can. {words}".TrimEnd());

    public static Refusal Of(Verdict verdict, string? advice = null) =>
        new(ReasonOf(verdict), $"{(verdict.Height > 0 ? "The order failed in its block" : "The node refused the order")} ({verdict}).{HintFor(verdict)} {advice}".TrimEnd());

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
        "EQUITY_TIER" => new(EndReason.OpenOrderLimit, "The chain removed the order, because the subaccount had too many open orders for its equity."),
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
        ("clob", 3007) => EndReason.InsufficientFunds,
        ("clob", 10001) => EndReason.OpenOrderLimit,
        _ => EndReason.Exchange,
    };

    private static string HintFor(Verdict verdict) => (verdict.Codespace, verdict.Code) switch
    {
        ("sdk", 20) => " Its mempool is full. Try again in a block or two.",
        ("clob", 10001) => " The subaccount has too many open orders for its equity: cancel one, or deposit more. Short-term orders do not count.",
        ("sdk", 32) => " Another program keeps using the address's sequence numbers.",
        ("dydxaccountplus", _) => " The authenticator does not permit this key, message, market or subaccount.",
        _ => "",
    };
}
