using TradingConnectors.Venues;

namespace TradingConnectors.Cli;

/// <summary>A fill of the account, with its order unless it is external.</summary>
internal sealed record JournalFill(long Sequence, FillReport Trade, InFlightOrder? Order)
{
    public static JournalFill? Of(ConnectorEvent next) => next switch
    {
        OrderFilled own => new(own.Sequence, own.Report with { TradingPair = own.TradingPair, Side = own.Side }, own.Order),
        ExternalFill other => new(other.Sequence, other.Report, null),
        _ => null,
    };

    public static IEnumerable<JournalFill> Among(IEnumerable<ConnectorEvent> events) => events.Select(Of).OfType<JournalFill>();
}
