using System.Text.Json.Nodes;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>The queries about markets and one account. Each gives a whole answer or throws, but for the gaps that its caller allows.</summary>
internal sealed class InfoClient(RestClient rest, string user)
{
    public Task<List<Market>> GetMarketsAsync(Gaps gaps, CancellationToken cancellationToken) =>
        rest.QueryAsync(new InfoRequest("meta"), meta => MarketTranslator.Markets(meta, gaps), cancellationToken);

    public Task<OrderBook> GetBookAsync(string tradingPair, CancellationToken cancellationToken) =>
        rest.QueryAsync(new InfoRequest("l2Book") { Coin = Perpetuals.CoinOf(tradingPair) }, MarketTranslator.Book, cancellationToken);

    /// <summary>The exchange's time, in Unix milliseconds.</summary>
    public Task<long> GetTimeAsync(CancellationToken cancellationToken) => rest.QueryAsync(
        new InfoRequest("exchangeStatus"),
        status => DateTimeOffset.FromUnixTimeMilliseconds(status.Read(WireJson.Default.WireExchangeStatus).Time).ToUnixTimeMilliseconds(),
        cancellationToken);

    public Task<AccountReport> GetAccountAsync(ExchangeClock clock, CancellationToken cancellationToken) =>
        rest.QueryAsync(new InfoRequest("clearinghouseState") { User = user }, state => AccountTranslator.Account(state, clock.Now), cancellationToken);

    // The plain openOrders query costs the same, but does not say which orders are post-only or reduce-only.
    public Task<List<OrderReport>> GetOpenOrdersAsync(Gaps gaps, CancellationToken cancellationToken) => rest.QueryAsync(
        new InfoRequest("frontendOpenOrders") { User = user },
        orders => gaps.ReadRows(orders, (row, _) => AccountTranslator.Order(row, "open")),
        cancellationToken);

    /// <summary>Looks an order up by its oid or, until that is known, by its cloid, which names the newest order that used it. Null means that the exchange shows none.</summary>
    public async Task<OrderReport?> GetOrderAsync(SentOrder order, CancellationToken cancellationToken)
    {
        var cloid = order.Ticket?.WireId;
        var id = order.Order.ExchangeOrderId is { } oid ? JsonValue.Create(AccountTranslator.Oid(oid)) : JsonValue.Create(cloid);
        var report = await rest.QueryAsync(new InfoRequest("orderStatus") { User = user, Oid = id }, AccountTranslator.Lookup, cancellationToken).ConfigureAwait(false);
        return report is { WireId: null } ? report with { WireId = cloid } : report;
    }
}
