namespace TradingConnectors;

/// <summary>An order at one moment. A snapshot never changes: ask the connector for a newer one.</summary>
public sealed record InFlightOrder
{
    internal InFlightOrder(OrderRequest terms)
    {
        Terms = terms;
    }

    /// <summary>The id that placing the order returned.</summary>
    public ClientOrderId ClientOrderId { get; internal init; }

    /// <summary>The exchange's id, once it is known. A modification changes it.</summary>
    public ExchangeOrderId? ExchangeOrderId { get; internal init; }

    /// <summary>The market, in the venue's spelling.</summary>
    public string TradingPair => Terms.TradingPair;

    /// <summary>Buy or sell.</summary>
    public Side Side => Terms.Side;

    /// <summary>How the order meets the book.</summary>
    public OrderType Type => Terms.Type;

    /// <summary>The limit after rounding. A market order has none until it is sent, and a market TWAP never has one.</summary>
    public decimal? Price => Terms.Price;

    /// <summary>The size after rounding.</summary>
    public decimal Amount => Terms.Amount;

    /// <summary>For a market order, how far its price may be from the one it starts from.</summary>
    public decimal? MaxSlippage => Terms.MaxSlippage;

    /// <summary>The trigger of a stop-loss or take-profit, after rounding.</summary>
    public OrderTrigger? Trigger => Terms.Trigger;

    /// <summary>The schedule of a TWAP.</summary>
    public TwapSchedule? Twap => Terms.Twap;

    /// <summary>Whether the order may only shrink the position.</summary>
    public bool ReduceOnly => Terms.ReduceOnly;

    /// <summary>How long the order lives; null means until it is cancelled.</summary>
    public TimeSpan? Lifetime => Terms.Lifetime;

    /// <summary>Short-term or long-term, as it was asked for.</summary>
    public OrderTerm Term => Terms.Term;

    /// <summary>The tag of the request.</summary>
    public string? Tag => Terms.Tag;

    /// <summary>Whether the request asked for the order to stay on the exchange when the connector stops.</summary>
    public bool KeepOnStop => Terms.KeepOnStop;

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

    /// <summary>The request after rounding, without its id, and with the limit that a market order has been given.</summary>
    internal OrderRequest Terms { get; init; }

    /// <summary>The order's terms as a request without an id, to place the like again.</summary>
    public OrderRequest ToRequest() => Type == OrderType.Market ? Terms with { Price = null } : Terms;
}
