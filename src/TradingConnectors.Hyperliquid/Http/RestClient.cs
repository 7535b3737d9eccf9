using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using Refit;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Makes one request for each call, with no retry. Only an optional query has a timeout beside the caller's. Whatever keeps it from
/// returning an answer is an <see cref="HttpRequestException"/> whose message is one sentence.
/// </summary>
internal sealed class RestClient : IDisposable
{
    private readonly HttpClient _http;
    private readonly IHyperliquidApi _api;
    private readonly Uri _exchange;
    private readonly RateLimiter? _limiter;

    public RestClient(Uri url, RateLimiter? limiter)
    {
        _http = ExchangeHttp.ClientFor(url);
        _api = RestService.ForGenerated<IHyperliquidApi>(_http, WireJson.Default);
        _exchange = new UriBuilder(url) { Path = url.AbsolutePath.TrimEnd('/') + "/exchange" }.Uri;
        _limiter = limiter;
    }

    /// <summary>How long an optional query may take once it has left.</summary>
    public Attempts? Patience { get; init; }

    /// <summary>Holds back the queries that give way to all others.</summary>
    public SpareWeight? Spare { get; init; }

    public async Task<T> QueryAsync<T>(InfoRequest request, Func<JsonElement, T> translate, CancellationToken cancellationToken) =>
        (await FetchAsync(request, cancellationToken).ConfigureAwait(false)).Read(translate);

    /// <summary>Waits for room in the rate limit, and asks.</summary>
    public async Task<Answer> FetchAsync(InfoRequest request, CancellationToken cancellationToken)
    {
        var cost = QueryCost.Of(request.Type);
        var priority = request.Priority ?? cost.Priority;
        var weight = cost.WeightWith(request.ExpectedRows);
        if (request.UsesSpareWeight && Spare is not null)
        {
            await Spare.WaitAsync(weight, cancellationToken).ConfigureAwait(false);
        }

        if (_limiter is not null && priority == RequestPriority.Cancel && request.MaxWait > TimeSpan.Zero)
        {
            await _limiter.SpendForExitAsync(weight, cancellationToken).ConfigureAwait(false);
        }
        else if (_limiter is not null && !await _limiter.TryAcquireAsync(weight, priority, request.MaxWait, cancellationToken).ConfigureAwait(false))
        {
            throw new HttpRequestException($"Hyperliquid's limit for this IP address leaves no room for the {request.Type} request.");
        }

        var (status, body) = await AskAsync(request, cancellationToken).ConfigureAwait(false);
        var answer = Parse(status, body, request.Type);
        if (answer.Root.ValueKind == JsonValueKind.Array && cost.WeightWith(answer.Root.GetArrayLength()) - weight is > 0 and var extra)
        {
            _limiter?.Charge(extra, priority);
        }

        return answer;
    }

    /// <summary>Posts exactly these bytes. The caller has made room for them in the rate limit.</summary>
    public async Task<ActionReply> ActAsync(byte[] signedBody, CancellationToken cancellationToken)
    {
        // Refit has nothing to encode here, and would build and parse the address again for each order.
        using var request = new HttpRequestMessage(HttpMethod.Post, _exchange) { Content = new ByteArrayContent(signedBody) };
        request.Content.Headers.ContentType = new MediaTypeHeaderValue("application/json");
        var call = _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellationToken);
        var (status, body) = await ReceiveAsync(call, ActionReply.Subject, cancellationToken).ConfigureAwait(false);

        // Of all HTTP errors only this one shows that the request did not run: the exchange could not parse it.
        return status == HttpStatusCode.UnprocessableEntity
            ? new ActionReply($"HTTP 422 {Encoding.UTF8.GetString(body)}", default)
            : Parse(status, body, ActionReply.Subject).Read(ActionReply.Read);
    }

    public void Dispose() => _http.Dispose();

    private Task<(HttpStatusCode Status, byte[] Body)> AskAsync(InfoRequest request, CancellationToken cancellationToken)
    {
        return Patience is not null && QueryCost.IsOptional(request) ? Patience.BoundAsync(request.Type, SendAsync, cancellationToken) : SendAsync(cancellationToken);

        Task<(HttpStatusCode, byte[])> SendAsync(CancellationToken token) => ReceiveAsync(_api.InfoAsync(request, token), request.Type, token);
    }

    private Answer Parse(HttpStatusCode status, byte[] body, string subject)
    {
        if (status == HttpStatusCode.OK)
        {
            _limiter?.NoteSuccess();
            return Answer.Parse(subject, body);
        }

        var detail = Causes.Quote(Encoding.UTF8.GetString(body));
        if (status == HttpStatusCode.TooManyRequests)
        {
            _limiter?.BackOff();
            detail = "the limit for this IP address is used up";
        }

        throw new HttpRequestException($"Hyperliquid answered the {subject} request with HTTP {(int)status} ({detail}).", null, status);
    }

    private async Task<(HttpStatusCode Status, byte[] Body)> ReceiveAsync(Task<HttpResponseMessage> call, string subject, CancellationToken cancellationToken)
    {
        try
        {
            using var response = await call.ConfigureAwait(false);
            return (response.StatusCode, await ExchangeHttp.ReadBodyAsync(response, cancellationToken).ConfigureAwait(false));
        }
        catch (Exception exception)
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw new HttpRequestException($"The {subject} request to {_http.BaseAddress!.Authority} failed: {Causes.Of(exception)}.", exception);
        }
    }
}
