using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Sandbox;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx.Tests;

/// <summary>
/// The sandbox with blocks made by the test, each only when the venues have sent what they were asked to and have heard of
/// the last. So no expiry depends on how busy the machine is. The first account is ours, and the second the counterparty.
/// </summary>
internal sealed class SteppedSandbox : ExchangeUnderTest
{
    // Long enough for the contract's short life to fit the short-term window.
    public static readonly TimeSpan BlockInterval = TimeSpan.FromSeconds(2);

    private readonly HttpClient _http;
    private readonly List<DydxVenue> _venues = [];

    public SteppedSandbox(Action<SandboxOptions>? configure = null)
    {
        var options = new SandboxOptions { SimulatedMarket = false, RateLimits = false, BlockInterval = BlockInterval, TimeProvider = Time };
        configure?.Invoke(options);
        Server = Task.Run(() => SandboxServer.StartAsync(options)).GetAwaiter().GetResult();
        _http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Server.Dydx.IndexerUrl };
        Node = new NodeClient(Server.Dydx.GrpcUrl);
        Elsewhere = new OtherProgram(Account, Node);
        Counterparty = new OtherProgram(Server.Dydx.Accounts[1], Node);
    }

    public FakeTimeProvider Time { get; } = new(new DateTimeOffset(2026, 3, 1, 12, 0, 0, TimeSpan.Zero));

    public SandboxServer Server { get; }

    /// <summary>Whether new venues run on <see cref="Time"/>.</summary>
    public bool SharesClock { get; init; }

    public NodeClient Node { get; }

    public DydxAccount Account => Server.Dydx.Accounts[0];

    /// <summary>Another program with our key.</summary>
    public OtherProgram Elsewhere { get; }

    public OtherProgram Counterparty { get; }

    public uint Height => (uint)Number(Get("/v4/height")["height"]);

    public override decimal Position => PositionOf(subaccount: 0);

    public override int OpenOrders => Orders("&status=OPEN,UNTRIGGERED,BEST_EFFORT_OPENED").Count;

    public static decimal Number(JsonNode? text) => decimal.Parse((string?)text ?? "0", CultureInfo.InvariantCulture);

    public JsonNode Get(string path)
    {
        using var response = _http.Send(new HttpRequestMessage(HttpMethod.Get, path));
        return JsonNode.Parse(response.EnsureSuccessStatusCode().Content.ReadAsStream())!;
    }

    public decimal PositionOf(int subaccount) =>
        Number(Get($"/v4/addresses/{Account.Address}/subaccountNumber/{subaccount}")["subaccount"]!["openPerpetualPositions"]![ContractSession.Pair]?["size"]);

    public JsonArray Orders(string filter = "") => Get($"/v4/orders?address={Account.Address}&subaccountNumber=0{filter}").AsArray();

    public List<(string Id, string? OrderId, decimal Size)> Fills() =>
        [.. Get($"/v4/fills?address={Account.Address}&subaccountNumber=0")["fills"]!.AsArray().Select(fill => ((string)fill!["id"]!, (string?)fill["orderId"], Number(fill["size"])))];

    public DydxOptions Options() => new()
    {
        Network = DydxNetwork.Local,
        PrivateKey = Account.PrivateKey,
        GrpcUrl = Server.Dydx.GrpcUrl,
        IndexerUrl = Server.Dydx.IndexerUrl,
        RateLimits = null,
        BlockInterval = BlockInterval,
        IndexerLag = TimeSpan.Zero,
        SilenceTimeout = TimeSpan.FromDays(1),
        SubscribeTimeout = TimeSpan.FromDays(1),
    };

    public override Venue NewVenue() => NewVenue(Options());

    /// <summary>By the real clock, or across a leap of the shared one, this chain may stand still for any time.</summary>
    public DydxVenue NewVenue(DydxOptions options)
    {
        options.TimeProvider = SharesClock ? Time : TimeProvider.System;
        options.MaxIndexerDelay = TimeSpan.FromDays(1);
        return KeepInStep(new DydxVenue(options));
    }

    public DydxOptions KeylessOptions(AccountAccess access)
    {
        var options = Options();
        (options.Access, options.PrivateKey, options.AccountAddress) = (access, null, access == AccountAccess.WatchOnly ? Account.Address : null);
        return options;
    }

    public DydxVenue KeepInStep(DydxVenue venue)
    {
        _venues.Add(venue);
        return venue;
    }

    public override Task OfferAsync(Side side, decimal amount, decimal price) => CommitAsync(Counterparty.PlaceAsync(side, amount, price));

    public override Task TakeAsync(Side side, decimal amount, decimal price) => CommitAsync(Counterparty.PlaceAsync(side, amount, price, isImmediate: true));

    public override Task<ExchangeOrderId> BuyElsewhereAsync(decimal amount, decimal price) => CommitAsync(Elsewhere.PlaceAsync(Side.Buy, amount, price));

    public override Task AdvanceAsync() => PassAsync(BlockInterval);

    /// <summary>Moves the clock by a whole number of blocks.</summary>
    public async Task PassAsync(TimeSpan time)
    {
        var listening = new List<DydxVenue>();
        foreach (var venue in _venues.ToList())
        {
            if (venue.SessionIfConnected is { } session)
            {
                // The wait is cancelled for a connector that has stopped.
                var sent = session.Feed.WhenSentAsync(TestContext.Current.CancellationToken).WaitAsync(Trader.Patience);
                await sent.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                listening.AddRange(sent.IsCompletedSuccessfully ? [venue] : []);
            }
        }

        Time.Advance(time);
        await UntilHeardAsync(listening, (uint)(await Node.GetLatestBlockAsync(default)).Height);
    }

    public override async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        Node.Dispose();
        _http.Dispose();
    }

    // A stream that is down never tells, so this gives up in silence. A venue that closes meanwhile is not waited for.
    private static async Task UntilHeardAsync(List<DydxVenue> venues, uint height)
    {
        using var poll = new PeriodicTimer(TimeSpan.FromMilliseconds(2));
        var waited = Stopwatch.StartNew();
        while (venues.Exists(venue => venue.SessionIfConnected is { } session && session.Clock.Indexed.LatestWithin(height, uint.MaxValue) is null) && waited.Elapsed.TotalSeconds < 1)
        {
            await poll.WaitForNextTickAsync();
        }
    }

    private async Task<ExchangeOrderId> CommitAsync(Task<ExchangeOrderId> placing)
    {
        var id = await placing;
        await AdvanceAsync();
        return id;
    }
}
