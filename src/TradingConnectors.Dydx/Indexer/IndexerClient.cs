using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Refit;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>
/// Makes one request for each call, within the indexer's limits, with no retry and no timeout but the caller's. Whatever
/// keeps it from returning an answer is an <see cref="HttpRequestException"/> whose message is one sentence, except that
/// its refusal to serve the account is a <see cref="VenueSetupException"/>.
/// </summary>
internal sealed class IndexerClient : IDisposable
{
    /// <summary>The most rows that the indexer gives at once.</summary>
    public const int PageSize = 1000;

    private static readonly string[] BlockCodes = ["GEOBLOCKED", "COMPLIANCE_BLOCKED"];

    private readonly HttpClient _http;
    private readonly IIndexerApi _api;
    private readonly VenueSettings _settings;
    private readonly RequestAllowance _general;
    private readonly RequestAllowance _orders;
    private readonly RequestAllowance _fills;
    private readonly RequestAllowance _funding;
    private readonly RequestAllowance _candles;

    public IndexerClient(VenueSettings settings, Action<TimeSpan> waited)
    {
        var url = settings.Endpoints.Indexer;
        _http = ExchangeHttp.ClientFor(url);
        _api = RestService.ForGenerated<IIndexerApi>(_http, WireJson.Default);
        _settings = settings;
        (_general, _orders, _fills, _funding, _candles) = (Bucket(), Bucket(), Bucket(), Bucket(), Bucket());

        RequestAllowance Bucket() => new(settings.RateLimits, settings.TimeProvider, waited);
    }

    private static WireJson Json => WireJson.Default;

    private Subaccount Account => _settings.Subaccount;

    public Task<WireHeight> GetHeightAsync(CancellationToken token) => GetHeightAsync(RequestPriority.Inquiry, token);

    public Task<WireHeight> GetHeightAsync(RequestPriority priority, CancellationToken token) =>
        GetAsync(new("height", _general, priority), _api.HeightAsync, Json.WireHeight, token);

    /// <summary>An exit in a new market may be waiting for this.</summary>
    public Task<WireMarkets> GetMarketsAsync(CancellationToken token) => GetMarketsAsync(RequestPriority.Cancel, token);

    public Task<WireMarkets> GetMarketsAsync(RequestPriority priority, CancellationToken token) =>
        GetAsync(new("markets", _general, priority), _api.MarketsAsync, Json.WireMarkets, token);

    public Task<WireBook> GetBookAsync(string ticker, CancellationToken token) => GetBookAsync(ticker, RequestPriority.Trading, token);

    public Task<WireBook> GetBookAsync(string ticker, RequestPriority priority, CancellationToken token) =>
        GetAsync(new("book", _general, priority), token => _api.BookAsync(ticker, token), Json.WireBook, token);

    /// <summary>The candles that open at or after one time and before another, newest first.</summary>
    public Task<WireCandles> GetCandlesAsync(string ticker, string resolution, DateTimeOffset since, DateTimeOffset until, CancellationToken token) => GetAsync(
        new("candles", _candles, RequestPriority.Background),
        token => _api.CandlesAsync(ticker, resolution, Iso(since), Iso(until), PageSize, token),
        Json.WireCandles,
        token);

    /// <summary>The rates that were paid at or before a time, newest first.</summary>
    public Task<WireFundingRates> GetFundingRatesAsync(string ticker, DateTimeOffset upTo, int limit, CancellationToken token) => GetAsync(
        new("funding history", _general, RequestPriority.Background),
        token => _api.FundingRatesAsync(ticker, Iso(upTo), limit, token),
        Json.WireFundingRates,
        token);

    /// <summary>Null if the subaccount has never been funded.</summary>
    public async Task<WireSubaccount?> FindSubaccountAsync(CancellationToken token) => (await FindAsync(
        new("subaccount", _general, RequestPriority.Background),
        token => _api.SubaccountAsync(Account.Owner, Account.Number, token),
        Json.WireSubaccountReply,
        token).ConfigureAwait(false))?.Subaccount;

    /// <summary>Null if the indexer has no such order, as for a short-term one that left the book without a fill.</summary>
    public Task<WireOrder?> FindOrderAsync(ExchangeOrderId id, CancellationToken token) =>
        FindAsync(new("order", _orders, RequestPriority.Inquiry), token => _api.OrderAsync(id.ToString(), token), Json.WireOrder, token);

    public Task<JsonElement[]> GetOrdersAsync(OrderFilter filter, CancellationToken token) => GetAsync(
        new("orders", _orders, RequestPriority.Background),
        token => _api.OrdersAsync(Account.Owner, Account.Number, filter.Statuses, filter.Type, filter.UpToBlock, filter.UpToTime is { } time ? Iso(time) : null, token),
        Json.JsonElementArray,
        token);

    /// <summary>The fills up to a height: newest first without a page, and oldest first with one.</summary>
    public Task<WireFills> GetFillsAsync(int limit, uint? upToHeight, int? page, RequestPriority priority, CancellationToken token) => GetAsync(
        new("fills", _fills, priority),
        token => _api.FillsAsync(Account.Owner, Account.Number, limit, upToHeight, page, token),
        Json.WireFills,
        token);

    public Task<WireFundings> GetFundingAsync(DateTimeOffset since, int page, CancellationToken token) => GetAsync(
        new("funding", _funding, RequestPriority.Background),
        token => _api.FundingAsync(Account.Owner, Account.Number, Iso(since), PageSize, page, token),
        Json.WireFundings,
        token);

    public void Dispose() => _http.Dispose();

    private static string Iso(DateTimeOffset time) => time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    private async Task<T?> FindAsync<T>(Route route, Func<CancellationToken, Task<HttpResponseMessage>> call, JsonTypeInfo<T> type, CancellationToken token)
        where T : class
    {
        var (status, body) = await ReceiveAsync(route, call, token).ConfigureAwait(false);

        // A gateway's own 404 says nothing of what was asked for.
        return status == HttpStatusCode.NotFound && body.AsSpan().IndexOf("\"errors\""u8) >= 0 ? null : Parse(route, status, body, type);
    }

    private async Task<T> GetAsync<T>(Route route, Func<CancellationToken, Task<HttpResponseMessage>> call, JsonTypeInfo<T> type, CancellationToken token)
    {
        var (status, body) = await ReceiveAsync(route, call, token).ConfigureAwait(false);
        return Parse(route, status, body, type);
    }

    private static T Parse<T>(Route route, HttpStatusCode status, byte[] body, JsonTypeInfo<T> type)
    {
        if (status == HttpStatusCode.Forbidden && Array.Find(BlockCodes, code => Encoding.UTF8.GetString(body).Contains(code, StringComparison.Ordinal)) is { } block)
        {
            throw new VenueSetupException($"dYdX's indexer does not serve this account from this place (HTTP 403, {block}), so its orders, fills and balance cannot be followed.");
        }

        if (status != HttpStatusCode.OK)
        {
            throw new HttpRequestException($"The indexer answered the {route.Name} request with HTTP {(int)status} ({Causes.Quote(Encoding.UTF8.GetString(body))}).", null, status);
        }

        try
        {
            return JsonSerializer.Deserialize(JsonText.Mend(body).Span, type) ?? throw new JsonException("It is null.");
        }
        catch (JsonException exception)
        {
            throw new HttpRequestException($"The indexer's answer to the {route.Name} request could not be read: {Causes.Quote(exception.Message)}", exception);
        }
    }

    private async Task<(HttpStatusCode Status, byte[] Body)> ReceiveAsync(Route route, Func<CancellationToken, Task<HttpResponseMessage>> call, CancellationToken token)
    {
        await route.Allowance.AcquireAsync(route.Priority, token).ConfigureAwait(false);
        try
        {
            using var response = await call(token).ConfigureAwait(false);
            if (response.StatusCode == HttpStatusCode.TooManyRequests)
            {
                route.Allowance.Pause(response);
            }

            return (response.StatusCode, await ExchangeHttp.ReadBodyAsync(response, token).ConfigureAwait(false));
        }
        catch (Exception exception)
        {
            token.ThrowIfCancellationRequested();
            throw new HttpRequestException($"The {route.Name} request to the indexer at {_http.BaseAddress!.Authority} failed: {Causes.Of(exception)}.", exception);
        }
    }

    private readonly record struct Route(string Name, RequestAllowance Allowance, RequestPriority Priority);
}
