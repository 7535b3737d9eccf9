using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using WireMock;
using WireMock.RequestBuilders;
using WireMock.ResponseBuilders;
using WireMock.Server;
using WireMock.Settings;
using WireMock.Types;
using WireMock.Util;
using WireMock.WebSockets;

namespace TradingConnectors.Dydx.Tests;

/// <summary>An indexer with one market and an idle account, whose answers a test replaces. Its stream carries only what the test pushes.</summary>
internal sealed class MockIndexer : IDisposable
{
    private const string Markets = """
        {"markets":{"ETH-USD":{"ticker":"ETH-USD","clobPairId":"1","status":"ACTIVE","atomicResolution":-9,
        "quantumConversionExponent":-9,"stepBaseQuantums":1000000,"subticksPerTick":100000}}}
        """;

    private readonly WireMockServer _server = WireMockServer.Start(new WireMockServerSettings { Urls = ["http://127.0.0.1:0"] });
    private readonly SemaphoreSlim _sending = new(1);
    private volatile IWebSocketContext? _socket;
    private volatile uint _height = 1000;

    public MockIndexer()
    {
        _server.Given(Request.Create().WithPath("/v4/ws").WithWebSocketUpgrade()).RespondWith(Response.Create().WithWebSocket(socket => socket.WithMessageHandler((message, context) =>
        {
            _socket = context;
            var request = JsonNode.Parse(message.Text!)!;
            if ((string?)request["type"] != "subscribe")
            {
                return Task.CompletedTask;
            }

            var channel = (string)request["channel"]!;
            Subscribed.Enqueue(channel);
            return SendAsync(Refusal is { } words
                ? new { type = "error", message = words, channel = NamesRefusedChannel ? channel : null, id = request["id"] }
                : new { type = "subscribed", channel, id = request["id"], contents = Snapshots.GetValueOrDefault(channel) ?? Block() });
        })));
        _server.Given(Request.Create().WithPath(path => path != "/v4/ws")).RespondWith(Response.Create().WithCallback(Respond));
    }

    public Uri Url => new($"http://127.0.0.1:{_server.Port}");

    public uint Height { get => _height; set => _height = value; }

    /// <summary>By the first part of the path after <c>/v4</c>, and <c>order</c> for a single one.</summary>
    public ConcurrentDictionary<string, Func<IRequestMessage, ResponseMessage>> Answers { get; } = new();

    public ConcurrentQueue<string> Asked { get; } = new();

    /// <summary>What a subscription starts with, by channel.</summary>
    public ConcurrentDictionary<string, object> Snapshots { get; } = new();

    /// <summary>The channel of each subscription that was asked for.</summary>
    public ConcurrentQueue<string> Subscribed { get; } = new();

    /// <summary>Set to refuse every subscription with these words.</summary>
    public string? Refusal { get; set; }

    public bool NamesRefusedChannel { get; set; } = true;

    public static DateTimeOffset TimeOf(uint height) => new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero).AddSeconds(height);

    public static string ToJson(object value) => JsonSerializer.Serialize(value);

    public static ResponseMessage Reply(string body, int status = 200) =>
        new() { StatusCode = status, BodyData = new BodyData { DetectedBodyType = BodyType.String, BodyAsString = body } };

    public static long? Number(IRequestMessage request, string name) =>
        request.GetParameter(name) is [var text] ? long.Parse(text, CultureInfo.InvariantCulture) : null;

    public static object Fill(string id, uint height, string? orderId = null, string size = "1", string type = "LIMIT") =>
        new { id, orderId, side = "BUY", liquidity = "MAKER", type, market = "ETH-USD", price = "3000", size, fee = "0.3", createdAt = TimeOf(height), createdAtHeight = height };

    public void Answer(string route, string body, int status = 200) => Answers[route] = _ => Reply(body, status);

    public Task PushAsync(object contents) => PushAsync("v4_subaccounts", contents);

    public Task PushAsync(string channel, object contents, string? id = null) => SendAsync(new { type = "channel_data", channel, id, contents });

    public Task PushHeightAsync(uint height) => PushAsync("v4_block_height", new { blockHeight = height, time = TimeOf(height) });

    public void Dispose()
    {
        _server.Dispose();
        _sending.Dispose();
    }

    // A socket that the venue has replaced swallows the frame.
    private async Task SendAsync(object frame)
    {
        await _sending.WaitAsync();
        await _socket!.SendAsync(ToJson(frame)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        _sending.Release();
    }

    private object Block() => new { height = Height, time = TimeOf(Height) };

    private ResponseMessage Respond(IRequestMessage request)
    {
        var route = request.PathSegments is [_, "orders", _] ? "order" : request.PathSegments[1];
        var response = Answers.TryGetValue(route, out var answer) ? answer(request) : route switch
        {
            "height" => Reply(ToJson(Block())),
            "perpetualMarkets" => Reply(Markets),
            "orders" => Reply("[]"),
            "fills" => Reply("""{"fills":[]}"""),
            "fundingPayments" => Reply("""{"fundingPayments":[]}"""),
            _ => Reply("""{"errors":[{"msg":"Not found"}]}""", 404),
        };
        Asked.Enqueue(route);
        return response;
    }
}
