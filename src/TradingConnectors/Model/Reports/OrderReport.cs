namespace TradingConnectors.Venues;

/// <summary>
/// What the exchange says about an order, from a reply, a stream or a query. Reports may come in any order and
/// any number of times. Each needs a <see cref="WireId"/>, an <see cref="ExchangeOrderId"/>, or both.
/// </summary>
public sealed record OrderReport
{
    /// <summary>The market.</summary>
    public required string TradingPair { get; init; }

    /// <summary>What the exchange says.</summary>
    public required ReportedStatus Status { get; init; }

    /// <summary>The id that whoever placed the order gave it, spelt as in <see cref="OrderTicket.WireId"/>.</summary>
    public string? WireId { get; init; }

    /// <summary>The exchange's id.</summary>
    public ExchangeOrderId? ExchangeOrderId { get; init; }

    /// <summary>For an ended order, the exact total of its fills, where the exchange states one. The closing event waits for them.</summary>
    public decimal? ExecutedAmount { get; init; }

    /// <summary>
    /// What the exchange shows as left. This may omit what it dropped from an immediate or reduce-only order, so
    /// for those the connector reads the fills before it states a total.
    /// </summary>
    public decimal? RemainingAmount { get; init; }

    /// <summary>Whether the order's trigger is known to have fired. False says nothing.</summary>
    public bool IsTriggered { get; init; }

    /// <summary>Why a cancelled or rejected order ended.</summary>
    public EndReason Reason { get; init; }

    /// <summary>The reason as a sentence, with the exchange's own words.</summary>
    public string? Message { get; init; }

    /// <summary>The order's terms. An order placed elsewhere is adopted from an open report that has them and an exchange id.</summary>
    public OrderRequest? Terms { get; init; }

    /// <summary>Whether it comes from resolving an unconfirmed order.</summary>
    internal bool IsFromResolving { get; init; }

    /// <summary>Whether the venue concluded this from finding no trace of the order, whatever reason it gives.</summary>
    internal bool IsInferredFromAbsence => Status == ReportedStatus.Rejected && (Reason == EndReason.NeverArrived || (IsFromResolving && ExchangeOrderId is null));
}
