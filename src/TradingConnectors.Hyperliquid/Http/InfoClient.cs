using System.Text.Json;
using System.Text.Json.Nodes;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>The queries about markets and one account. Each gives a whole answer or throws.</summary>
internal sealed class InfoClient(RestClient rest, string user)
{
    public const int FillsPerPage = 2000;

    public Task<List<Market>> GetMarketsAsync(CancellationToken cancellationToken) =>
        rest.QueryAsync(new InfoRequest("meta"), MarketTranslator.Markets, cancellationToken);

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
    public Task<List<OrderReport>> GetOpenOrdersAsync(CancellationToken cancellationToken) => rest.QueryAsync(
        new InfoRequest("frontendOpenOrders") { User = user },
        orders => orders.Rows().Select(row => AccountTranslator.Order(row, "open")).OfType<OrderReport>().ToList(),
        cancellationToken);

    /// <summary>Looks an order up by its oid or, until that is known, by its cloid, which names the newest order that used it. Null means that the exchange shows none.</summary>
    public async Task<OrderReport?> GetOrderAsync(SentOrder order, CancellationToken cancellationToken)
    {
        var cloid = order.Ticket?.WireId;
        var id = order.Order.ExchangeOrderId is { } oid ? JsonValue.Create(AccountTranslator.Oid(oid)) : JsonValue.Create(cloid);
        var report = await rest.QueryAsync(new InfoRequest("orderStatus") { User = user, Oid = id }, AccountTranslator.Lookup, cancellationToken).ConfigureAwait(false);
        return report is { WireId: null } ? report with { WireId = cloid } : report;
    }

    /// <summary>Every fill from a time in Unix milliseconds onwards, oldest first.</summary>
    public async Task<List<FillReport>> GetFillsAsync(long since, CancellationToken cancellationToken)
    {
        var fills = new List<FillReport>();
        var start = Math.Max(0, since);
        while (true)
        {
            var request = new InfoRequest("userFillsByTime") { User = user, StartTime = start };
            var (page, continueAt) = await rest.QueryAsync(request, ReadFills, cancellationToken).ConfigureAwait(false);
            fills.AddRange(page);
            if (continueAt is not { } next)
            {
                return [.. fills.DistinctBy(fill => fill.TradeId).OrderBy(fill => fill.Timestamp)];
            }

            // A page can end inside a block, so the next one starts at the same millisecond and repeats some rows.
            start = next > start
                ? next
                : throw new HttpRequestException($"Hyperliquid has {FillsPerPage} or more fills in one millisecond, and no way to page through them.");
        }
    }

    // Rows of other markets are left out of the page, but count towards filling it.
    private (List<FillReport> Page, long? ContinueAt) ReadFills(JsonElement answer)
    {
        var page = answer.Rows().Select(row => AccountTranslator.Fill(row, user)).OfType<FillReport>().ToList();
        return (page, answer.GetArrayLength() < FillsPerPage ? null : answer.Rows().Max(row => row.Field("time").GetInt64()));
    }
}
