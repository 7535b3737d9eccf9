using System.Text.Json;
using System.Text.Json.Nodes;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>The queries about an account's orders, TWAPs aside. Each gives a whole answer or throws, but for the gaps that its caller allows.</summary>
internal sealed class OrderQueries(RestClient rest, MarketDirectory markets, TriggerIds triggers, ExchangeClock clock, string user)
{
    // How long the list of open orders is given to show an order that has fired.
    private const long FiringLagMilliseconds = 20_000;

    private readonly PositionStops _stops = new(rest, markets, clock, user);

    public async Task<List<OrderReport>> ListAsync(IEnumerable<string> dexes, Gaps gaps, CancellationToken cancellationToken) =>
        [.. (await Task.WhenAll(dexes.Select(dex => TryListAsync(dex, gaps, cancellationToken))).ConfigureAwait(false)).SelectMany(orders => orders)];

    /// <summary>Looks an order up by its oid or, until that is known, by its cloid, which names the newest order that used it. Null means that the exchange shows none.</summary>
    public async Task<OrderReport?> FindAsync(SentOrder order, CancellationToken cancellationToken)
    {
        var id = order.Order.ExchangeOrderId;

        // Only its cloid leads to the oid that a trigger order may have got when it fired.
        var firing = id is { } known ? triggers.Find(known)?.Cloid : null;
        var cloid = order.Ticket?.WireId ?? firing;
        var request = Lookup(id is { } oid && firing is null ? JsonValue.Create(OrderIds.Number(oid)) : JsonValue.Create(cloid));
        var (report, firedAt) = await LookUpAsync(request, cloid, cancellationToken).ConfigureAwait(false);
        if (report is null || !(clock.Now - firedAt > FiringLagMilliseconds))
        {
            return report;
        }

        var open = await ListAsync(MarketNames.DexOf(report.TradingPair), Gaps.Forbidden, cancellationToken).ConfigureAwait(false);
        if (open.Find(listed => listed.ExchangeOrderId == report.ExchangeOrderId) is { } resting)
        {
            return resting;
        }

        // It is not live. Unless it has ended just now, "triggered" is the last that will be said under its ids.
        (report, firedAt) = await LookUpAsync(request, cloid, cancellationToken).ConfigureAwait(false);
        return report is null || firedAt is null ? report : report with
        {
            Status = ReportedStatus.Cancelled,
            Terms = null,
            RemainingAmount = null,
            Message = "The trigger fired, and Hyperliquid lists the order no more. What it traded under another id is reported as external.",
        };
    }

    /// <summary>Looks up an order placed elsewhere. There may be many, so they leave the allowance for our own alone.</summary>
    public async Task<OrderReport?> FindAsync(ExchangeOrderId id, CancellationToken cancellationToken)
    {
        var request = Lookup(JsonValue.Create(OrderIds.Number(triggers.Find(id)?.Newest ?? id))) with { Priority = RequestPriority.Background };
        return (await LookUpAsync(request, cloid: null, cancellationToken).ConfigureAwait(false)).Report;
    }

    private static long? FiredAt(JsonElement lookup) =>
        lookup.Field("order") is var update && update.Field("status").Text() == "triggered" ? update.Field("statusTimestamp").Read(WireJson.Default.Int64) : null;

    private InfoRequest Lookup(JsonValue? key) => new("orderStatus") { User = user, Oid = key };

    private async Task<List<OrderReport>> TryListAsync(string dex, Gaps gaps, CancellationToken cancellationToken)
    {
        List<OrderReport> orders = [];
        await gaps.TryOnDexAsync(dex, "frontendOpenOrders", async () => orders = await ListAsync(dex, gaps, cancellationToken).ConfigureAwait(false)).ConfigureAwait(false);
        return orders;
    }

    // The plain openOrders query costs the same, but does not say which orders are post-only, reduce-only or triggers.
    private async Task<List<OrderReport>> ListAsync(string dex, Gaps gaps, CancellationToken cancellationToken)
    {
        var answer = await rest.FetchAsync(new InfoRequest("frontendOpenOrders") { User = user, Dex = dex }, cancellationToken).ConfigureAwait(false);
        await markets.LearnAsync(answer, cancellationToken).ConfigureAwait(false);
        var reports = answer.Read(orders => gaps.ReadRows(orders, (row, _) => OrderTranslator.Order(row, "open", markets.Names)));
        return await _stops.SizeAsync(reports.ConvertAll(triggers.Resolve), cancellationToken).ConfigureAwait(false);
    }

    private async Task<(OrderReport? Report, long? FiredAt)> LookUpAsync(InfoRequest request, string? cloid, CancellationToken cancellationToken)
    {
        var answer = await rest.FetchAsync(request, cancellationToken).ConfigureAwait(false);
        await markets.LearnSpotAsync(answer, cancellationToken).ConfigureAwait(false);
        var (report, firedAt) = answer.Read(lookup => (OrderTranslator.Lookup(lookup, markets.Names), FiredAt(lookup)));
        if (report is null)
        {
            return (null, firedAt);
        }

        var sized = await _stops.SizeAsync([triggers.Resolve(report with { WireId = report.WireId ?? cloid })], cancellationToken).ConfigureAwait(false);
        return (sized[0], firedAt);
    }
}
