using System.Security.Cryptography;
using System.Text.Json.Nodes;
using WireMock;
using WireMock.RequestBuilders;
using WireMock.ResponseBuilders;
using WireMock.Server;
using WireMock.Settings;
using WireMock.Types;
using WireMock.Util;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>
/// A small Hyperliquid on loopback, with one account of 1,000,000 USDC and empty books for BTC, ETH, SOL and kPEPE.
/// Every member is thread-safe.
/// </summary>
internal sealed class FakeHyperliquid : IDisposable
{
    private readonly Lock _gate = new();
    private readonly TimeProvider _time;
    private readonly WireMockServer _server;
    private readonly FakeStream _stream = new();
    private readonly FakeExchange _exchange;
    private readonly FakeApi _api;
    private readonly List<string> _actions = [];
    private readonly List<JsonNode> _queries = [];
    private readonly List<Interception> _interceptions = [];
    private readonly List<(string Type, FakeReply Reply, Predicate<JsonNode>? Fits)> _infoAnswers = [];
    private readonly TaskCompletionSource _disposed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile Predicate<JsonNode>? _hangs;

    public FakeHyperliquid(TimeProvider? time = null)
    {
        _time = time ?? TimeProvider.System;
        _exchange = new FakeExchange(_stream);
        _api = new FakeApi(_exchange);
        _server = WireMockServer.Start(new WireMockServerSettings { Urls = ["http://127.0.0.1:0"], MaxRequestLogCount = 10 });
        Url = new Uri($"http://127.0.0.1:{_server.Port}");
        _server.Given(Request.Create().WithPath("/info").UsingPost())
            .RespondWith(Response.Create().WithCallback(async request => Respond(await QueryAsync(JsonNode.Parse(request.Body!)!))));
        _server.Given(Request.Create().WithPath("/exchange").UsingPost())
            .RespondWith(Response.Create().WithCallback(async request => Respond(await ActAsync(request.Body!))));
        _server.Given(Request.Create().WithPath(path => path == "/ws" && !RefusesConnections).WithWebSocketUpgrade())
            .RespondWith(Response.Create().WithWebSocket(socket => socket.WithMessageHandler((message, context) =>
            {
                return InBlock(() =>
                {
                    _stream.Receive(context, JsonNode.Parse(message.Text!)!, _exchange);
                    return Task.CompletedTask;
                });
            })));
    }

    public Uri Url { get; }

    /// <summary>A key of this instance alone, because nonces are shared by key throughout the process.</summary>
    public string PrivateKey { get; } = "0x" + RandomNumberGenerator.GetHexString(64, lowercase: true);

    /// <summary>How far the exchange's clock is ahead of the given one. Its time never goes back.</summary>
    public TimeSpan ClockSkew { get; set; }

    /// <summary>Whether new sockets are turned away. HTTP is unaffected.</summary>
    public bool RefusesConnections { get; set; }

    /// <summary>The account's resting orders.</summary>
    public IReadOnlyList<FakeOrder> OpenOrders => Read(() => _exchange.OpenOrders.Select(order => order with { }).ToList());

    /// <summary>Every order of the account that reached the book or was refused there.</summary>
    public IReadOnlyList<FakeOrder> Orders => Read(() => _exchange.Orders.ConvertAll(order => order with { }));

    /// <summary>The body of every action received, as it was sent.</summary>
    public IReadOnlyList<string> Actions => Read(_actions.ToList);

    public IReadOnlyList<JsonNode> Queries => Read(() => _queries.ConvertAll(query => query.DeepClone()));

    public IReadOnlyList<JsonNode> Subscriptions => Read(() => _stream.Subscriptions.ConvertAll(subscription => subscription.DeepClone()));

    public IReadOnlyList<JsonNode> Unsubscriptions => Read(() => _stream.Unsubscriptions.ConvertAll(subscription => subscription.DeepClone()));

    public IReadOnlyList<JsonNode> Posts => Read(() => _stream.Posts.ConvertAll(post => post.DeepClone()));

    public decimal Position(string coin) => Read(() => _exchange.Account.Position(coin));

    /// <summary>Rests a counterparty's order, after it has taken any of the account's that it crosses.</summary>
    public void AddLiquidity(string coin, Side side, decimal price, decimal size) =>
        InBlock(() => _exchange.PlaceForCounterparty(new FakeOrder(coin, side, price, size) { IsOurs = false }));

    /// <summary>A counterparty takes the account's resting orders up to a price. Returns the size traded.</summary>
    public decimal Trade(string coin, Side takerSide, decimal price, decimal size) =>
        InBlock(() => _exchange.PlaceForCounterparty(new FakeOrder(coin, takerSide, price, size) { IsOurs = false, Tif = "Ioc" }));

    /// <summary>Places a limit order of the same account without a cloid, and returns its oid.</summary>
    public long PlaceElsewhere(string coin, Side side, decimal price, decimal size)
    {
        var order = new FakeOrder(coin, side, price, size);
        InBlock(() => _exchange.Place(order));
        return order.Oid;
    }

    public void CancelElsewhere(long oid) => InBlock(() => _exchange.Cancel(order => order.Oid == oid));

    /// <summary>Serves this metadata, and numbers the markets by it.</summary>
    public void UseMeta(string body)
    {
        AnswerInfo("meta", body);
        Do(() => _exchange.Markets = [.. JsonNode.Parse(body)!["universe"]!.AsArray().Select(market => ((string)market!["name"]!, (int)market["szDecimals"]!))]);
    }

    /// <summary>Describes this exchange as a sandbox server does.</summary>
    public void ServeSandboxInfo() => _server.Given(Request.Create().WithPath("/sandbox/info").UsingGet()).RespondWith(Response.Create().WithBodyAsJson(
        new { hyperliquid = new { url = Url.ToString(), wsUrl = $"ws://{Url.Authority}/ws", accounts = new[] { new { privateKey = PrivateKey } } } }));

    /// <summary>Gives every query of a type, or those of them that fit, this answer, until a later one fits or <see cref="RestoreInfo"/>.</summary>
    public void AnswerInfo(string type, string body, int status = 200, Predicate<JsonNode>? fits = null) =>
        Do(() => _infoAnswers.Add((type, new FakeReply(body, status), fits)));

    public void RestoreInfo(string type) => Do(() => _infoAnswers.RemoveAll(answer => answer.Type == type));

    /// <summary>Gives the next actions of a type ("order", "cancel", "noop", or "" for any) this answer.</summary>
    public Interception AnswerActions(string type, Execution execution, string body, int status = 200, int count = 1) =>
        Intercept(new Interception(type, execution, new FakeReply(body, status), count));

    /// <summary>Holds the next actions of a type until they are released, and then gives the honest answer or this one.</summary>
    public Interception HoldActions(string type, Execution execution, int count = 1, string? answer = null) =>
        Intercept(new Interception(type, execution, answer is null ? null : new FakeReply(answer), count) { Holds = true });

    /// <summary>Releases what is held, and answers later actions honestly.</summary>
    public void RestoreActions() => Do(() =>
    {
        _interceptions.ForEach(interception => interception.Release());
        _interceptions.Clear();
    });

    /// <summary>Runs a signed body as if it had only now arrived.</summary>
    public FakeReply Deliver(string body) => InBlock(() => _api.Act(JsonNode.Parse(body)!));

    /// <summary>Sends a frame to every socket, muted or not.</summary>
    public void Push(string frame) => Do(() => _stream.Push(frame));

    /// <summary>Loses the frames of these channels ("orderUpdates", "user", …); with none named, all frames, pongs included.</summary>
    public void Mute(params string[] channels) => Do(() => _stream.IsMuted = channel => channels.Length == 0 || channels.Contains(channel));

    public void Unmute() => Do(() => _stream.IsMuted = _ => false);

    public void IgnoreOnNextSocket(string subscriptionType) => Do(() => _stream.IgnoredByNextSocket = subscriptionType);

    /// <summary>Leaves the queries that fit unanswered from now on.</summary>
    public void HangInfo(Predicate<JsonNode> fits) => _hangs = fits;

    public void DropSockets() => Do(_stream.Drop);

    public void Dispose()
    {
        _disposed.TrySetResult();
        RestoreActions();
        DropSockets();
        _server.Dispose();
    }

    private static ResponseMessage Respond(FakeReply reply) => new()
    {
        StatusCode = reply.Status,
        BodyData = new BodyData { DetectedBodyType = BodyType.String, BodyAsString = reply.Body },
        Headers = new Dictionary<string, WireMockList<string>> { ["Content-Type"] = new("application/json") },
    };

    private async Task<FakeReply> QueryAsync(JsonNode request)
    {
        var reply = Query(request);
        if (_hangs?.Invoke(request) == true)
        {
            await _disposed.Task;
        }

        return reply;
    }

    private FakeReply Query(JsonNode request) => InBlock(() =>
    {
        _queries.Add(request);
        return _infoAnswers.FindLast(answer => answer.Type == (string?)request["type"] && answer.Fits?.Invoke(request) != false).Reply ?? _api.Query(request);
    });

    private Task<FakeReply> ActAsync(string body)
    {
        var type = (string)JsonNode.Parse(body)!["action"]!["type"]!;
        lock (_gate)
        {
            _actions.Add(body);
            return _interceptions.Find(interception => interception.Claims(type))?.HandleAsync(() => Deliver(body)) ?? Task.FromResult(Deliver(body));
        }
    }

    private Interception Intercept(Interception interception)
    {
        Do(() => _interceptions.Add(interception));
        return interception;
    }

    private T InBlock<T>(Func<T> step) => Read(() => _exchange.InBlock((_time.GetUtcNow() + ClockSkew).ToUnixTimeMilliseconds(), step));

    private T Read<T>(Func<T> read)
    {
        lock (_gate)
        {
            return read();
        }
    }

    private void Do(Action action)
    {
        lock (_gate)
        {
            action();
        }
    }
}
