namespace TradingConnectors;

/// <summary>An order at one moment. A snapshot never changes: ask the connector for a newer one.</summary>
public sealed record InFlightOrder
{
    internal InFlightOrder()
    {
    }

    /// <summary>The id that placing the order returned.</summary>
    public ClientOrderId ClientOrderId { get; internal init; }

    /// <summary>The exchange's id, once it is known. A modification changes it.</summary>
    public ExchangeOrderId? ExchangeOrderId { get; internal init; }

    /// <summary>The market, in the venue's spelling.</summary>
    public string TradingPair { get; internal init; } = "";

    /// <summary>Buy or sell.</summary>
    public Side Side { get; internal init; }

    /// <summary>How the order meets the book.</summary>
    public OrderType Type { get; internal init; }

    /// <summary>The limit after rounding. A market order has none until it is sent, and a market TWAP never has one.</summary>
    public decimal? Price { get; internal init; }

    /// <summary>The size after rounding.</summary>
    public decimal Amount { get; internal init; }

    /// <summary>For a market order, how far its price may be from the one it starts from.</summary>
    public decimal? MaxSlippage { get; internal init; }

    /// <summary>The trigger of a stop-loss or take-profit, after rounding.</summary>
    public OrderTrigger? Trigger { get; internal init; }

    /// <summary>The schedule of a TWAP.</summary>
    public TwapSchedule? Twap { get; internal init; }

    /// <summary>Whether the order may only shrink the position.</summary>
    public bool ReduceOnly { get; internal init; }

    /// <summary>How long the order lives; null means until it is cancelled.</summary>
    public TimeSpan? Lifetime { get; internal init; }

    /// <summary>Short-term or long-term, as it was asked for.</summary>
    public OrderTerm Term { get; internal init; }

    /// <summary>The tag of the request.</summary>
    public string? Tag { get; internal init; }

    /// <summary>Whether the request asked for the order to stay on the exchange when the connector stops.</summary>
    public bool KeepOnStop { get; internal init; }

    /// <summary>For an exit placed with <see cref="Connector.PlaceWithExits"/>, the entry that it is attached to.</summary>
    public ClientOrderId? EntryId { get; internal init; }

    /// <summary>Whether the order was placed elsewhere and adopted.</summary>
    public bool IsExternal { get; internal init; }

    /// <summary>When tracking began.</summary>
    public DateTimeOffset CreatedAt { get; internal init; }

    /// <summary>Where the order stands.</summary>
    public OrderState State { get; internal init; }

    /// <summary>Whether a request about the order went unanswered. It may be live, filled or absent; the connector keeps asking.</summary>
    public bool IsUnconfirmed { get; internal init; }

    /// <summary>Whether the order has a trigger that is not known to have fired.</summary>
    public bool IsUntriggered { get; internal init; }

    /// <summary>The sum of its fills.</summary>
    public decimal ExecutedAmount { get; internal init; }

    /// <summary>
    /// How much more the exchange says has executed than the fills that it has shown add up to. The connector is fetching them.
    /// If they never come, see <see cref="Connector.Abandon"/>.
    /// </summary>
    public decimal MissingFillAmount { get; internal init; }

    /// <summary>The average price of the fills that were reported, or null before the first.</summary>
    public decimal? AveragePrice { get; internal init; }

    /// <summary>Why a cancelled or failed order ended.</summary>
    public EndReason? EndReason { get; internal init; }

    /// <summary>The reason as a sentence, with the exchange's own words where there are any.</summary>
    public string? EndMessage { get; internal init; }

    /// <summary>Whether the state is final.</summary>
    public bool IsDone => State is OrderState.Filled or OrderState.Cancelled or OrderState.Failed;

    /// <summary>
    /// How much the order can still add to the position: zero once it is done. Missing fills count here until the
    /// position includes them.
    /// </summary>
    public decimal RemainingAmount => IsDone ? 0 : Math.Max(0, Amount - ExecutedAmount - WrittenDownAmount);

    /// <summary>The part of the amount that has no fills, and that the position includes or never will.</summary>
    internal decimal WrittenDownAmount { get; init; }

    /// <summary>The order's terms as a request without an id, to place the like again.</summary>
    public OrderRequest ToRequest() => Type == OrderType.Market ? ToTerms() with { Price = null } : ToTerms();

    /// <summary>The same with the limit that a market order has been given.</summary>
    internal OrderRequest ToTerms() => new()
    {
        TradingPair = TradingPair,
        Side = Side,
        Amount = Amount,
        Price = Price,
        Type = Type,
        Trigger = Trigger,
        Twap = Twap,
        ReduceOnly = ReduceOnly,
        Lifetime = Lifetime,
        Term = Term,
        MaxSlippage = MaxSlippage,
        Tag = Tag,
        KeepOnStop = KeepOnStop,
    };
}
