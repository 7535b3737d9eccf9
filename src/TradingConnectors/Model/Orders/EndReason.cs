namespace TradingConnectors;

/// <summary>Why an order was cancelled or failed. Later versions may add values.</summary>
public enum EndReason
{
    /// <summary>The exchange refused or removed the order for a reason with no code of its own. The message has its words.</summary>
    Exchange,

    /// <summary>A cancel ended it, from this connector or from elsewhere.</summary>
    CancelRequested,

    /// <summary>Its lifetime passed, or a TWAP ran out of time.</summary>
    Expired,

    /// <summary>It had to trade at once, and the book did not hold enough within its price.</summary>
    ImmediateOrCancel,

    /// <summary>It was post-only and would have traded.</summary>
    PostOnlyWouldCross,

    /// <summary>It was reduce-only, and no position was left to reduce.</summary>
    ReduceOnly,

    /// <summary>Another order of the same account would have traded with it.</summary>
    SelfTrade,

    /// <summary>The account lacks the margin or balance for it.</summary>
    InsufficientFunds,

    /// <summary>The venue does not list the pair.</summary>
    UnknownPair,

    /// <summary>A field is missing, out of range or at odds with another.</summary>
    InvalidOrder,

    /// <summary>The amount or value is under the market's minimum.</summary>
    BelowMinimum,

    /// <summary>The venue has no such order.</summary>
    Unsupported,

    /// <summary>The exchange did not accept the key, account or signature.</summary>
    Unauthorized,

    /// <summary>The exchange refused it because an allowance is used up.</summary>
    RateLimited,

    /// <summary>It was not sent: the connector had not started, or had lost its stream.</summary>
    NotReady,

    /// <summary>It was not sent: too many orders were waiting, or unconfirmed.</summary>
    QueueFull,

    /// <summary>It was not sent: it had waited too long.</summary>
    QueuedTooLong,

    /// <summary>It was not sent: a cancel came first.</summary>
    CancelledBeforeSending,

    /// <summary>It was not sent: the connector was stopped.</summary>
    Stopped,

    /// <summary>It was not sent: a market order found no price to start from.</summary>
    NoMarketPrice,

    /// <summary>It was not sent: the venue could not prepare it.</summary>
    NotPrepared,

    /// <summary>It was unconfirmed, and the venue then established that it never ran and never will.</summary>
    NeverArrived,

    /// <summary>The market takes no such order now, or was wound up.</summary>
    MarketClosed,

    /// <summary>It was not sent: the journal cannot be written, as when the disk is full.</summary>
    JournalUnwritable,

    /// <summary>It was not sent: its amount is above <see cref="PairLimits.MaxOrderAmount"/>.</summary>
    OrderAmountLimit,

    /// <summary>It was not sent: its value is above <see cref="RiskOptions.MaxOrderNotional"/>.</summary>
    OrderNotionalLimit,

    /// <summary>It was not sent: it could take the position past <see cref="PairLimits.MaxPosition"/>.</summary>
    PositionLimit,

    /// <summary>It was not sent: the account or the pair has as many open orders as its limit allows.</summary>
    OpenOrderLimit,

    /// <summary>It was not sent: its price is outside <see cref="RiskOptions.PriceBand"/>.</summary>
    PriceBand,

    /// <summary>It was not sent: a risk limit needs the mark price, which is missing or stale.</summary>
    NoMarkPrice,

    /// <summary>It was not sent: the kill switch lets only orders that reduce go out.</summary>
    ReduceOnlyMode,

    /// <summary>It was not sent: the kill switch has halted trading.</summary>
    Halted,

    /// <summary>An operator gave up on it with <see cref="Connector.Abandon"/>. More may have executed than its fills show.</summary>
    Abandoned,

    /// <summary>It was not sent: the venue has no key, and only watches an account or serves market data.</summary>
    ReadOnly,

    /// <summary>It was not sent: it would exceed <see cref="RiskOptions.MaxOrdersPerSecond"/> or <see cref="RiskOptions.MaxOrdersPerMinute"/>.</summary>
    OrderRateLimit,
}
