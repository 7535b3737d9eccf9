namespace TradingConnectors.Venues;

/// <summary>What names an order on the wire, fixed before it is sent. A venue derives from this to keep more, such as an expiry.</summary>
public class OrderTicket
{
    /// <summary>The id that the venue chose for the order, and that its reports repeat. It is never used twice.</summary>
    public required string WireId { get; init; }

    /// <summary>The exchange's id, where it can be computed beforehand.</summary>
    public ExchangeOrderId? ExchangeOrderId { get; init; }
}
