using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Looks in the account's history for a TWAP with the request's terms that began while the request could run, and was not known before.</summary>
internal sealed class TwapSearch(TwapQueries twaps, ulong? newestBefore, RequestWindow window, OrderServices services) : RequestSearch
{
    private const long LongestLagMilliseconds = 30_000;

    // While the request could still run, a twin placed elsewhere would be taken for it.
    public override Task<(List<OrderReport> Found, bool IsComplete)> ProbeAsync(IReadOnlyList<SentOrder> orders, bool isShutOut, CancellationToken cancellationToken) => isShutOut
        ? SearchAsync(orders[0], mayLag: services.Clock.Now <= window.SignedAt + LongestLagMilliseconds, cancellationToken)
        : Task.FromResult<(List<OrderReport>, bool)>(([], false));

    public override Task<(List<OrderReport> Found, bool IsComplete)> SearchAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        SearchAsync(orders[0], mayLag: false, cancellationToken);

    private async Task<(List<OrderReport> Found, bool IsComplete)> SearchAsync(SentOrder order, bool mayLag, CancellationToken cancellationToken)
    {
        try
        {
            var history = await twaps.ReadAsync(Gaps.Forbidden, cancellationToken).ConfigureAwait(false);
            var twins = history.Where(row => Fits(row, order.Order));

            // An id that a current history has not reached came from a garbled message, and would hide every later TWAP.
            var found = !mayLag && history.TrueForAll(row => row.Id < newestBefore)
                ? twins.MinBy(row => (Math.Abs(row.StartedAt - window.SignedAt), ulong.MaxValue - row.Id))
                : twins.Where(row => !(row.Id <= newestBefore)).MinBy(row => row.Id);
            return (found is null ? [] : [found.Report with { WireId = order.Ticket!.WireId }], true);
        }
        catch (HttpRequestException exception)
        {
            services.Logger.SettlingHindered(window.Nonce, exception.Message);
            return ([], false);
        }
    }

    private bool Fits(TwapRow row, InFlightOrder order) =>
        row.StartedAt >= window.SignedAt - ClockMarginMilliseconds
        && row.StartedAt <= window.ExpiresAfter + ClockMarginMilliseconds
        && (row.Terms.TradingPair, row.Terms.Side, row.Terms.Amount, row.Terms.ReduceOnly, row.Terms.Twap)
            == (order.TradingPair, order.Side, order.Amount, order.ReduceOnly, order.Twap);
}
