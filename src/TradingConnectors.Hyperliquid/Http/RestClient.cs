using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using Refit;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Makes one request for each call, with no retry and no timeout but the caller's. Whatever keeps it from
/// returning an answer is an <see cref="HttpRequestException"/> whose message is one sentence.
/// </summary>
internal sealed class RestClient : IDisposable
{
    public const int MaxResponseBytes = 16 * 1024 * 1024;

    private readonly HttpClient _http;
    private readonly IHyperliquidApi _api;

    public RestClient(Uri url)
    {
        _http = new HttpClient(ExchangeHttpHandler.For(url)) { BaseAddress = url, Timeout = Timeout.InfiniteTimeSpan };
        _api = RestService.ForGenerated<IHyperliquidApi>(_http, WireJson.Default);
    }

    public async Task<T> QueryAsync<T>(InfoRequest request, Func<JsonElement, T> translate, CancellationToken cancellationToken)
    {
        var (status, body) = await ReceiveAsync(_api.InfoAsync(request, cancellationToken), request.Type, cancellationToken).ConfigureAwait(false);
        return Translate(status, body, request.Type, translate);
    }

    /// <summary>Posts exactly these bytes.</summary>
    public async Task<T> ActAsync<T>(byte[] signedBody, Func<ActionReply, T> translate, CancellationToken cancellationToken)
    {
        const string Subject = "exchange";
        using var content = new ByteArrayContent(signedBody);
        content.Headers.ContentType = new MediaTypeHeaderValue("application/json");
        var (status, body) = await ReceiveAsync(_api.ExchangeAsync(content, cancellationToken), Subject, cancellationToken).ConfigureAwait(false);

        // Of all HTTP errors only this one shows that the request did not run: the exchange could not parse it.
        return status == HttpStatusCode.UnprocessableEntity
            ? translate(new ActionReply($"HTTP 422 {Encoding.UTF8.GetString(body)}", default))
            : Translate(status, body, Subject, answer => translate(ActionReply.Read(answer)));
    }

    public void Dispose() => _http.Dispose();

    private static T Translate<T>(HttpStatusCode status, byte[] body, string subject, Func<JsonElement, T> translate)
    {
        if (status != HttpStatusCode.OK)
        {
            var detail = status == HttpStatusCode.TooManyRequests ? "the limit for this IP address is used up" : Causes.Quote(Encoding.UTF8.GetString(body));
            throw new HttpRequestException($"Hyperliquid answered the {subject} request with HTTP {(int)status} ({detail}).", null, status);
        }

        try
        {
            using var document = JsonDocument.Parse(body);
            return translate(document.RootElement);
        }
        catch (Exception exception)
        {
            throw new HttpRequestException($"Hyperliquid's answer to the {subject} request could not be read: {Causes.Quote(exception.Message)}", exception);
        }
    }

    private async Task<(HttpStatusCode Status, byte[] Body)> ReceiveAsync(Task<HttpResponseMessage> call, string subject, CancellationToken cancellationToken)
    {
        try
        {
            using var response = await call.ConfigureAwait(false);
            await response.Content.LoadIntoBufferAsync(MaxResponseBytes, cancellationToken).ConfigureAwait(false);
            return (response.StatusCode, await response.Content.ReadAsByteArrayAsync(cancellationToken).ConfigureAwait(false));
        }
        catch (Exception exception)
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw new HttpRequestException($"The {subject} request to {_http.BaseAddress!.Authority} failed: {Causes.Of(exception)}.", exception);
        }
    }
}
