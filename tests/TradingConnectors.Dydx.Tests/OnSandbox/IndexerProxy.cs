using System.Collections.Concurrent;
using WireMock;
using WireMock.RequestBuilders;
using WireMock.ResponseBuilders;
using WireMock.Server;
using WireMock.Settings;

namespace TradingConnectors.Dydx.Tests;

/// <summary>Stands before the sandbox's indexer as a gateway that answers from its cache, and fails a request when a test says so.</summary>
internal sealed class IndexerProxy : IDisposable
{
    public static readonly TimeSpan CacheLife = SteppedSandbox.BlockInterval * 1.5;

    private readonly WireMockServer _server = WireMockServer.Start(new WireMockServerSettings { Urls = ["http://127.0.0.1:0"] });
    private readonly ConcurrentDictionary<string, (DateTimeOffset AskedAt, int Status, string Body)> _cache = new();
    private readonly HttpClient _indexer;
    private readonly TimeProvider _time;

    public IndexerProxy(SteppedSandbox sandbox)
    {
        _time = sandbox.Time;
        _indexer = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = sandbox.Server.Dydx.IndexerUrl };
        _server.Given(Request.Create().UsingGet()).RespondWith(Response.Create().WithCallback(async request => await AnswerAsync(request)));
    }

    public Uri Url => new($"http://127.0.0.1:{_server.Port}");

    /// <summary>Whether each of the next requests is lost. Later ones pass.</summary>
    public ConcurrentQueue<bool> Losses { get; } = new();

    public void Dispose()
    {
        _server.Dispose();
        _indexer.Dispose();
    }

    private async Task<ResponseMessage> AnswerAsync(IRequestMessage request)
    {
        if (Losses.TryDequeue(out var isLost) && isLost)
        {
            return MockIndexer.Reply("The request was lost.", 504);
        }

        var (path, now) = (new Uri(request.Url).PathAndQuery, _time.GetUtcNow());
        if (!_cache.TryGetValue(path, out var answer) || now - answer.AskedAt >= CacheLife)
        {
            using var response = await _indexer.GetAsync(new Uri(path, UriKind.Relative));
            _cache[path] = answer = (now, (int)response.StatusCode, await response.Content.ReadAsStringAsync());
        }

        return MockIndexer.Reply(answer.Body, answer.Status);
    }
}
