using System.Threading.Channels;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Fetches the terms of external orders, so that they are tracked with their true type. The stream does not say
/// whether an order has a trigger, or is post-only or reduce-only. What fails here is left to reconciliation.
/// </summary>
internal sealed class ExternalOrderLookUps(OrderQueries orders, Attempts attempts, VenueFeed feed, TimeProvider time)
{
    private const int MaxWaiting = 32;
    private const int LookUpsPerMinute = 60;

    // Another bot on the same account must not use up what reconciliation needs.
    private readonly RateLimiter _pace = new(LookUpsPerMinute, TimeSpan.FromMinutes(1), time);
    private readonly Channel<ExchangeOrderId> _waiting = Channel.CreateBounded<ExchangeOrderId>(MaxWaiting);

    /// <summary>Has an order looked up, unless too many are waiting.</summary>
    public void Add(ExchangeOrderId id)
    {
        // The next periodic reconciliation finds the order. An earlier one would only use more of the rate limit.
        _ = _waiting.Writer.TryWrite(id);
    }

    public async Task RunAsync(CancellationToken stop)
    {
        await foreach (var id in _waiting.Reader.ReadAllAsync(stop).ConfigureAwait(false))
        {
            await _pace.AcquireAsync(1, RequestPriority.Cancel, stop).ConfigureAwait(false);
            if (await attempts.TryAsync(token => orders.FindAsync(id, token), stop).ConfigureAwait(false) is { } report)
            {
                feed.Report(report);
            }
            else
            {
                feed.MessageMissed();
            }
        }
    }
}
