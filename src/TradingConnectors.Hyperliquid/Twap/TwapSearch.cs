using Microsoft.Extensions.Logging;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Looks in the account's history for a TWAP with the request's terms that began while the request could run, and was not known before.</summary>
internal sealed class TwapSearch(TwapQueries twaps, ulong? newestBefore, RequestWindow window, ILogger logger) : RequestSearch
{
    // While the request could still run, a twin placed elsewhere would be taken for it.
    public override Task<(List<OrderReport> Found, bool IsComplete)> ProbeAsync(IReadOnlyList<SentOrder> orders, bool isShutOut, CancellationToken cancellationToken) =>
        isShutOut ? SearchAsync(orders, cancellationToken) : Task.FromResult<(List<OrderReport>, bool)>(([], false));

    public override async Task<(List<OrderReport> Found, bool IsComplete)> SearchAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
    {
        try
        {
            var history = await twaps.ReadAsync(Gaps.Forbidden, cancellationToken).ConfigureAwait(false);
            var found = history.Where(row => Fits(row, orders[0].Order)).MinBy(row => row.Id);
            return (found is null ? [] : [found.Report with { WireId = orders[0].Ticket!.WireId }], true);
        }
        catch (HttpRequestException exception)
        {
            logger.SettlingHindered(window.Nonce, exception.Message);
            return ([], false);
        }
    }

    private bool Fits(TwapRow row, InFlightOrder order) =>
        !(row.Id <= newestBefore)
        && row.StartedAt >= window.SignedAt - ClockMarginMilliseconds
        && row.StartedAt <= window.ExpiresAfter + ClockMarginMilliseconds
        && (row.Terms.TradingPair, row.Terms.Side, row.Terms.Amount, row.Terms.ReduceOnly, row.Terms.Twap)
            == (order.TradingPair, order.Side, order.Amount, order.ReduceOnly, order.Twap);
}
