using System.Collections.Concurrent;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Looks up the orders of one request, sparing the exchange's limit on queries. A look-up that fails costs no other its answer.</summary>
internal sealed class OrderSearch(OrderServices services, RequestWindow window) : RequestSearch
{
    private const int LookUpsAtOnce = 8;

    // A look-up that hangs ends the whole step, so the other answers wait here for the next.
    private readonly ConcurrentQueue<OrderReport> _found = new();
    private readonly ConcurrentDictionary<string, bool> _unknown = new();
    private List<OrderReport>? _open;
    private int _probes;

    /// <summary>Looks up one order, another each time. Finding it shows that the request ran, and only then are the rest looked up.</summary>
    public override async Task<(List<OrderReport> Found, bool IsComplete)> ProbeAsync(IReadOnlyList<SentOrder> orders, bool isShutOut, CancellationToken cancellationToken)
    {
        if (TakeFound() is { Count: > 0 } kept)
        {
            return (kept, false);
        }

        var probed = orders[_probes++ % orders.Count];
        var probe = await LookUpAsync([probed], isSearch: false, cancellationToken).ConfigureAwait(false);
        if (probe.Found.Count == 0)
        {
            return probe;
        }

        var (found, isComplete) = await LookUpAsync(orders.Where(order => order != probed), isSearch: false, cancellationToken).ConfigureAwait(false);
        return ([.. probe.Found, .. found], isComplete);
    }

    /// <summary>Goes on where the last search was cut short. Nothing can run any more, so what was answered then still holds.</summary>
    public override async Task<(List<OrderReport> Found, bool IsComplete)> SearchAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
    {
        var (found, isComplete) = await LookUpAsync(orders.Where(order => !_unknown.ContainsKey(order.Ticket!.WireId)), isSearch: true, cancellationToken).ConfigureAwait(false);
        var missing = orders.ExceptBy(found.Select(report => report.WireId), order => order.Ticket!.WireId).ToList();
        if (!isComplete || missing.Count == 0)
        {
            return (found, isComplete);
        }

        try
        {
            // Open orders are read before fills, so that an order which fills in between shows in one of them.
            var dexes = missing.Select(order => MarketNames.DexOf(order.Order.TradingPair)).Distinct();
            var open = _open ??= await services.Orders.ListAsync(dexes, Gaps.Forbidden, cancellationToken).ConfigureAwait(false);
            var fills = await services.Fills.OfOrdersAsync(window.SignedAt - ClockMarginMilliseconds, Gaps.Forbidden, cancellationToken).ConfigureAwait(false);
            _unknown.Clear();
            _open = null;
            return ([.. found, .. missing.Select(order => Trace(order, open, fills)).OfType<OrderReport>()], true);
        }
        catch (HttpRequestException exception)
        {
            services.Logger.SettlingHindered(window.Nonce, exception.Message);
            return (found, false);
        }
    }

    private static OrderReport? Trace(SentOrder order, List<OrderReport> open, List<FillReport> fills)
    {
        var cloid = order.Ticket!.WireId;
        if (open.Find(report => report.WireId == cloid) is { } resting)
        {
            return resting;
        }

        // A fill or an oid shows that the order ran, though not how it stands.
        return (fills.Find(fill => fill.WireId == cloid)?.ExchangeOrderId ?? order.Order.ExchangeOrderId) is { } id
            ? new OrderReport { TradingPair = order.Order.TradingPair, WireId = cloid, ExchangeOrderId = id, Status = ReportedStatus.Unrecognized }
            : null;
    }

    /// <summary>Looks up every order, but stops asking after a failure. Complete means that each one got an answer.</summary>
    private async Task<(List<OrderReport> Found, bool IsComplete)> LookUpAsync(IEnumerable<SentOrder> orders, bool isSearch, CancellationToken cancellationToken)
    {
        foreach (var group in orders.Chunk(LookUpsAtOnce))
        {
            var wereAnswered = await Task.WhenAll(group.Select(order => AskAsync(order, isSearch, cancellationToken))).ConfigureAwait(false);
            if (wereAnswered.Contains(false))
            {
                return (TakeFound(), false);
            }
        }

        return (TakeFound(), true);
    }

    private async Task<bool> AskAsync(SentOrder order, bool isSearch, CancellationToken cancellationToken)
    {
        try
        {
            if (await services.Orders.FindAsync(order, cancellationToken).ConfigureAwait(false) is { } report)
            {
                _found.Enqueue(report);
            }
            else if (isSearch)
            {
                _unknown[order.Ticket!.WireId] = true;
            }

            return true;
        }
        catch (HttpRequestException exception)
        {
            services.Logger.SettlingHindered(window.Nonce, exception.Message);
            return false;
        }
    }

    private List<OrderReport> TakeFound()
    {
        List<OrderReport> found = [];
        while (_found.TryDequeue(out var report))
        {
            found.Add(report);
        }

        return found;
    }
}
