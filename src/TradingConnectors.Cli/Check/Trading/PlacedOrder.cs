using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Cli;

/// <summary>The test order as the connector and the exchange see it. It is known by its ids alone, so no other order is taken for it.</summary>
internal sealed class PlacedOrder(Connector connector, ClientOrderId id, CheckedExchange exchange, TrafficWatch traffic)
{
    // Hyperliquid charges a sixtieth of a minute's allowance for each listing.
    private static readonly TimeSpan ListingPause = TimeSpan.FromSeconds(1);

    private HttpCall? _request;

    public InFlightOrder Snapshot => connector.GetOrder(id)!;

    /// <summary>The signed request that placed it, once that has ended.</summary>
    public HttpCall? Request => _request ??= traffic.RecentCalls.LastOrDefault(exchange.IsPlacement);

    /// <summary>Whether a listing has shown a second order with its client id.</summary>
    public bool HadCopy { get; private set; }

    /// <summary>Asks until the exchange lists it. If the time runs out, the text is empty, or a space and the last error.</summary>
    public Task<(bool IsSo, string Error)> UntilListedAsync(TimeSpan timeout, CancellationToken stop) =>
        RepeatAsync(async token => (await ListAsync(token)).Count > 0, timeout, stop);

    /// <summary>Asks likewise until the exchange lists neither it nor a copy, and cancels the copies.</summary>
    public Task<(bool IsSo, string Error)> UntilGoneAsync(TimeSpan timeout) => RepeatAsync(
        async token =>
        {
            var listed = await ListAsync(token);
            await CancelCopiesAsync(listed, token);
            return listed.Count == 0;
        },
        timeout,
        CancellationToken.None);

    private static async Task<(bool IsSo, string Error)> RepeatAsync(Func<CancellationToken, Task<bool>> ask, TimeSpan timeout, CancellationToken stop)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(stop);
        limit.CancelAfter(timeout);
        var error = "";
        while (!limit.IsCancellationRequested)
        {
            try
            {
                if (await ask(limit.Token).WaitAsync(limit.Token))
                {
                    return (true, "");
                }

                error = "";
            }
            catch (Exception failure)
            {
                error = limit.IsCancellationRequested ? error : $" {Check.Describe(failure)}";
            }

            await Task.Delay(ListingPause, limit.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        stop.ThrowIfCancellationRequested();
        return (false, error);
    }

    /// <summary>Cancels listed copies through the venue, since the connector tracks one order for each client id.</summary>
    private async Task CancelCopiesAsync(IEnumerable<OrderReport> listed, CancellationToken cancellationToken)
    {
        var order = Snapshot;
        var copies = listed
            .Where(report => report.ExchangeOrderId is not null && report.ExchangeOrderId != order.ExchangeOrderId)
            .Select(report => new SentOrder(order with { ExchangeOrderId = report.ExchangeOrderId }, ticket: null))
            .ToList();
        if (copies.Count > 0)
        {
            await exchange.Venue.CancelAsync(copies, cancellationToken);
        }
    }

    private async Task<IReadOnlyList<OrderReport>> ListAsync(CancellationToken cancellationToken)
    {
        var open = await exchange.Venue.GetOpenOrdersAsync(cancellationToken);
        var exchangeId = Snapshot.ExchangeOrderId;
        var wireId = Request is { } request ? exchange.WireIdOf(request) : null;
        var listed = open.Where(report => (exchangeId is not null && report.ExchangeOrderId == exchangeId) || (wireId is not null && report.WireId == wireId)).ToList();
        HadCopy |= listed.DistinctBy(report => report.ExchangeOrderId).Count() > 1;
        return listed;
    }
}
