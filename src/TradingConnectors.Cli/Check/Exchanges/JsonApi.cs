using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using TradingConnectors.Transport;

namespace TradingConnectors.Cli;

/// <summary>Asks a server for JSON, once for each call. Whatever keeps it from answering is an <see cref="HttpRequestException"/> with a sentence.</summary>
internal sealed class JsonApi(Uri url) : IDisposable
{
    private readonly HttpClient _http = ExchangeHttp.ClientFor(url);

    public string Host => url.Authority;

    public async Task<JsonElement> GetAsync(string path, CancellationToken cancellationToken) => (await GetWithHeadersAsync(path, cancellationToken)).Body;

    public Task<(JsonElement Body, HttpResponseHeaders Headers)> GetWithHeadersAsync(string path, CancellationToken cancellationToken) =>
        SendAsync(HttpMethod.Get, path, content: null, cancellationToken);

    public async Task<JsonElement> PostAsync(string path, byte[] body, CancellationToken cancellationToken)
    {
        var content = new ByteArrayContent(body) { Headers = { ContentType = new MediaTypeHeaderValue("application/json") } };
        return (await SendAsync(HttpMethod.Post, path, content, cancellationToken)).Body;
    }

    public void Dispose() => _http.Dispose();

    private async Task<(JsonElement Body, HttpResponseHeaders Headers)> SendAsync(HttpMethod method, string path, HttpContent? content, CancellationToken cancellationToken)
    {
        using var request = new HttpRequestMessage(method, $"{url.GetLeftPart(UriPartial.Path).TrimEnd('/')}/{path}") { Content = content };
        using var response = await ReceiveAsync(request, cancellationToken);
        var body = await ExchangeHttp.ReadBodyAsync(response, cancellationToken);
        return response.StatusCode == HttpStatusCode.OK
            ? (JsonElement.Parse(JsonText.Mend(body).Span), response.Headers)
            : throw new HttpRequestException($"{Host} answered with HTTP {(int)response.StatusCode} ({Causes.Quote(Encoding.UTF8.GetString(body))}).", null, response.StatusCode);
    }

    private async Task<HttpResponseMessage> ReceiveAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        try
        {
            return await _http.SendAsync(request, cancellationToken);
        }
        catch (HttpRequestException failure)
        {
            throw new HttpRequestException($"The request to {Host} failed: {Causes.Of(failure)}.", failure);
        }
    }
}
