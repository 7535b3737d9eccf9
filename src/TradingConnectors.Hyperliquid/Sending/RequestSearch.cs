using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Looks for the traces that one request leaves if it has run.</summary>
internal abstract class RequestSearch
{
    // The time of signing is only an estimate of the exchange's.
    protected const long ClockMarginMilliseconds = 60_000;

    /// <summary>Takes a cheap look. Complete means that every question got an answer.</summary>
    public abstract Task<(List<OrderReport> Found, bool IsComplete)> ProbeAsync(IReadOnlyList<SentOrder> orders, bool isShutOut, CancellationToken cancellationToken);

    /// <summary>Looks everywhere. Only if the search is complete has an order that it did not find left no trace.</summary>
    public abstract Task<(List<OrderReport> Found, bool IsComplete)> SearchAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken);
}
