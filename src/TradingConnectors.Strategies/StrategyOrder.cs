namespace TradingConnectors;

/// <summary>One of a strategy's orders, as of the event that is being handled. It never changes: read the open orders again for a newer one.</summary>
public sealed record StrategyOrder
{
    internal StrategyOrder(ClientOrderId id, OrderRequest request)
    {
        ClientOrderId = id;
        Request = request;
    }

    /// <summary>The id that placing the order returned.</summary>
    public ClientOrderId ClientOrderId { get; }

    /// <summary>The order's terms after rounding, without an id.</summary>
    public OrderRequest Request { get; }

    /// <summary>The market, in the venue's spelling.</summary>
    public string TradingPair => Request.TradingPair;

    /// <summary>Buy or sell.</summary>
    public Side Side => Request.Side;

    /// <summary>The limit; null for a market order.</summary>
    public decimal? Price => Request.Price;

    /// <summary>The size.</summary>
    public decimal Amount => Request.Amount;

    /// <summary>The tag of the request.</summary>
    public string? Tag => Request.Tag;

    /// <summary>It is <see cref="OrderState.PendingCreate"/> until the order's first event, and <see cref="OrderState.PendingCancel"/> from the moment of a cancel.</summary>
    public OrderState State { get; internal init; }

    /// <summary>The sum of the fills that the strategy has been told of.</summary>
    public decimal ExecutedAmount { get; internal init; }

    /// <summary>How much the order can still add to the position.</summary>
    public decimal RemainingAmount { get; internal init; }

    /// <summary>For an attached exit that has had no event, its entry.</summary>
    internal ClientOrderId? EntryId { get; init; }

    /// <summary>When the strategy placed it. It is null once an event has shown that the connector has the order.</summary>
    internal DateTimeOffset? PlacedAt { get; init; }

    /// <summary>A modification that no event has answered yet.</summary>
    internal PendingChange? Change { get; init; }

    internal static StrategyOrder Of(InFlightOrder order) => new(order.ClientOrderId, order.ToRequest())
    {
        State = order.State,
        ExecutedAmount = order.ExecutedAmount,
        RemainingAmount = order.RemainingAmount,
    };
}
