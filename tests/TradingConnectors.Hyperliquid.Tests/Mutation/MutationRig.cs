using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Sandbox;
using TradingConnectors.Testing;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>A connector that has traded in every way on a sandbox, through a proxy, so that each kind of frame and reply has something in it.</summary>
internal sealed class MutationRig : IAsyncDisposable
{
    public const string Eth = "ETH-USD";
    public const string Purr = "PURR/USDC";

    // A key's nonces are shared throughout the process, so these tests trade with one that no other has.
    private const int Accounts = 12;

    private static readonly TimeSpan Never = TimeSpan.FromDays(1);

    private readonly FakeTimeProvider _time;
    private readonly SandboxServer _server;
    private readonly OtherProgram _account;
    private readonly OtherProgram _counterparty;

    private MutationRig(FakeTimeProvider time, SandboxServer server, bool sendsOverSocket)
    {
        (_time, _server) = (time, server);
        _account = new(server, server.Hyperliquid.Accounts[^1], time);
        _counterparty = new(server, server.Hyperliquid.Accounts[^2], time);
        Proxy = new(server.Url, isGrpc: false);
        Options = new()
        {
            Url = Proxy.Url,
            PrivateKey = server.Hyperliquid.Accounts[^1].PrivateKey,
            TimeProvider = time,
            BuilderDexes = ["xyz"],
            SendOverWebSocket = sendsOverSocket,
            RequestWeightPerMinute = null,
            RequestLifetime = Never,
            SilenceTimeout = Never,
            SubscribeTimeout = Never,
        };
        Venue = new(Options);
        Subject = new(Venue, () => Pass(TimeSpan.FromMilliseconds(100)));
    }

    public MutatingProxy Proxy { get; }

    public HyperliquidOptions Options { get; }

    public HyperliquidVenue Venue { get; }

    public MutationSubject Subject { get; }

    public Connector Connector => Subject.Connector;

    public CandleSource Minutes => new(Venue.Connected.Markets.Get(Eth), TimeSpan.FromMinutes(1));

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public static OrderRequest Buy(decimal amount, decimal price) => new() { TradingPair = Eth, Side = Side.Buy, Amount = amount, Price = price };

    public static OrderRequest Twap() => Buy(1, 0) with { Type = OrderType.Market, Price = null, MaxSlippage = 0.03m, Twap = new() { Duration = TimeSpan.FromMinutes(5) } };

    public static async Task<MutationRig> StartAsync(bool sendsOverSocket = false)
    {
        var time = new FakeTimeProvider(new DateTimeOffset(2026, 1, 5, 0, 58, 0, TimeSpan.Zero));
        var options = new SandboxOptions { TimeProvider = time, SimulatedMarket = false, RateLimits = false, BlockInterval = TimeSpan.FromSeconds(1) };
        options.Accounts = [.. Enumerable.Range(0, Accounts).Select(_ => new SandboxAccount())];
        var rig = new MutationRig(time, await SandboxServer.StartAsync(options, Token), sendsOverSocket);
        await rig.TradeAsync();
        return rig;
    }

    public void Pass(TimeSpan span) => _time.Advance(span);

    /// <summary>After a day, which is the most by which a wrong time is believed, valid frames and replies are all that counts.</summary>
    public async Task AssertRecoversAsync()
    {
        Pass(TimeSpan.FromHours(25));
        await Subject.ReconcileAsync();
        await using var trades = Connector.WatchTradesAsync(Eth, Token).GetAsyncEnumerator(Token);
        var trade = trades.MoveNextAsync().AsTask();
        await _counterparty.OfferAsync(OtherProgram.Eth, Side.Sell, 2, 2999);
        await Subject.UntilAsync(() => Connector.IsReady && Connector.GetOrderBook(Eth)?.BestAsk == 2999);

        var id = Connector.Place(Buy(1, 2999));
        await Subject.UntilAsync(() => Connector.GetOrder(id)!.IsDone && trade.IsCompleted);
        Assert.Equal((OrderState.Filled, 2999), (Connector.GetOrder(id)!.State, trades.Current.Price));

        await Subject.ReconcileAsync();
        var equity = OtherProgram.Number(_account.Ask("clearinghouseState").Field("marginSummary").Field("accountValue"));
        var size = _account.Size("ETH");
        await Subject.UntilAsync(() => Connector.GetBalance("USDC").Total == equity && Connector.GetPosition(Eth).Amount == size);
    }

    public async ValueTask DisposeAsync()
    {
        await Subject.DisposeAsync();
        await Proxy.DisposeAsync();
        _account.Dispose();
        _counterparty.Dispose();
        await _server.DisposeAsync();
    }

    private async Task TradeAsync()
    {
        await Connector.StartAsync(Token);
        await Task.WhenAll(Connector.WatchOrderBookAsync(Eth, Token), Connector.WatchPricesAsync(Eth, Token), Connector.WatchPricesAsync(Purr, Token));
        Venue.Connected.Candles.Watch(Minutes);
        await Venue.Connected.MarketData.WatchTradesAsync(Eth, Token);
        await _counterparty.OfferAsync(OtherProgram.Eth, Side.Sell, 500, 3000);
        await _counterparty.OfferAsync(OtherProgram.Purr, Side.Sell, 1000, 0.2m);
        await _account.OfferAsync(OtherProgram.Eth, Side.Buy, 1, 2800);
        Pass(TimeSpan.FromSeconds(1));

        await Subject.RestAsync(Buy(1, 3600) with { Trigger = OrderTrigger.StopLoss(3500) });
        var ids = Connector.Place([Buy(1, 3000), Buy(100, 0.2m) with { TradingPair = Purr }, Twap()]);
        await Subject.UntilAsync(() => ids.All(id => Connector.GetOrder(id)!.ExecutedAmount > 0));
        Pass(TimeSpan.FromMinutes(6));
        await Subject.UntilAsync(() => ids.All(id => Connector.GetOrder(id)!.IsDone));
    }
}
