using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>Holds on to its order, so that the answer about it stays true after the exchange's history has moved on.</summary>
internal sealed class LocalTicket : OrderTicket
{
    public required LocalOrder Order { get; init; }
}
