namespace TradingConnectors.Venues;

/// <summary>An order that the exchange may know. It has a ticket, an exchange id, or both.</summary>
public sealed class SentOrder
{
    internal SentOrder(InFlightOrder order, OrderTicket? ticket)
    {
        Order = order;
        Ticket = ticket;
    }

    /// <summary>The order as the connector sees it.</summary>
    public InFlightOrder Order { get; }

    /// <summary>The ticket that the venue gave it; null for an order placed elsewhere.</summary>
    public OrderTicket? Ticket { get; }

    /// <summary>Whether the exchange is known to have accepted it, which its state does not show while a cancel is pending.</summary>
    public bool IsAcknowledged { get; internal init; }
}
