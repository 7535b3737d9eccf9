using Refit;

namespace TradingConnectors.Dydx;

/// <summary>The indexer's routes. Each returns the bare response, so that its size is checked before it is parsed.</summary>
internal interface IIndexerApi
{
    [Get("/v4/height")]
    Task<HttpResponseMessage> HeightAsync(CancellationToken cancellationToken);

    [Get("/v4/perpetualMarkets")]
    Task<HttpResponseMessage> MarketsAsync(CancellationToken cancellationToken);

    [Get("/v4/orderbooks/perpetualMarket/{ticker}")]
    Task<HttpResponseMessage> BookAsync(string ticker, CancellationToken cancellationToken);

    [Get("/v4/candles/perpetualMarkets/{ticker}")]
    Task<HttpResponseMessage> CandlesAsync(string ticker, string resolution, [AliasAs("fromISO")] string since, [AliasAs("toISO")] string until, int limit, CancellationToken cancellationToken);

    [Get("/v4/historicalFunding/{ticker}")]
    Task<HttpResponseMessage> FundingRatesAsync(string ticker, string effectiveBeforeOrAt, int limit, CancellationToken cancellationToken);

    [Get("/v4/addresses/{address}/subaccountNumber/{number}")]
    Task<HttpResponseMessage> SubaccountAsync(string address, uint number, CancellationToken cancellationToken);

    [Get("/v4/orders/{id}")]
    Task<HttpResponseMessage> OrderAsync(string id, CancellationToken cancellationToken);

    [Get("/v4/orders")]
    Task<HttpResponseMessage> OrdersAsync(
        string address,
        uint subaccountNumber,
        string status,
        string? type,
        uint? goodTilBlockBeforeOrAt,
        string? goodTilBlockTimeBeforeOrAt,
        CancellationToken cancellationToken);

    [Get("/v4/fills")]
    Task<HttpResponseMessage> FillsAsync(string address, uint subaccountNumber, int limit, uint? createdBeforeOrAtHeight, int? page, CancellationToken cancellationToken);

    // dYdX's documentation calls the bound afterOrAt, which the indexer ignores.
    [Get("/v4/fundingPayments")]
    Task<HttpResponseMessage> FundingAsync(string address, uint subaccountNumber, string createdOnOrAfter, int limit, int page, CancellationToken cancellationToken);
}
