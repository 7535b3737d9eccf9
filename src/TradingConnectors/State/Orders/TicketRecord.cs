namespace TradingConnectors.State;

/// <summary>A ticket with what its venue saved of it. Orders that went out together share the number of their request.</summary>
internal sealed record TicketRecord(long Request, string WireId, ExchangeOrderId? ExchangeId, string? Details);
