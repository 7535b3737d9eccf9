using TradingConnectors.Testing;

namespace TradingConnectors.Dydx.Tests;

/// <summary>A connector that has traded in every way on a sandbox, through proxies, so that each kind of frame and reply has something in it.</summary>
internal sealed class MutationRig : IAsyncDisposable
{
    public const string Eth = ContractSession.Pair;

    private MutationRig()
    {
        Indexer = new(Sandbox.Server.Url, isGrpc: false);
        Node = new(Sandbox.Server.Dydx.GrpcUrl, isGrpc: true);
        Options = Sandbox.Options();
        (Options.IndexerUrl, Options.GrpcUrl, Options.TimeProvider) = (Indexer.Url, Node.Url, Sandbox.Time);

        // Blocks are made while the test waits, however slow the machine is.
        Options.RequestLifetime = TimeSpan.FromHours(1);
        Venue = new(Options);
        Subject = new(Venue, () => Sandbox.Time.Advance(TimeSpan.FromMilliseconds(100)));
    }

    public SteppedSandbox Sandbox { get; } = new(options => options.Accounts = [new() { ApiWallets = 1 }, new()]);

    public MutatingProxy Indexer { get; }

    public MutatingProxy Node { get; }

    public DydxOptions Options { get; }

    public DydxVenue Venue { get; }

    public MutationSubject Subject { get; }

    public Connector Connector => Subject.Connector;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public static async Task<MutationRig> StartAsync()
    {
        var rig = new MutationRig();
        await rig.TradeAsync();
        return rig;
    }

    /// <summary>After a day, which is the most by which a wrong time is believed, valid frames and replies are all that counts.</summary>
    public async Task AssertRecoversAsync()
    {
        Sandbox.Time.Advance(TimeSpan.FromHours(25));
        await Venue.Session.Clock.ReadNodeAsync(Token);
        await Subject.ReconcileAsync();
        await Sandbox.OfferAsync(Side.Sell, 2, 2999);
        await Subject.UntilAsync(() => Connector.IsReady && Connector.GetOrderBook(Eth)?.BestAsk == 2999);

        var id = Connector.Place(Trader.Bid(2999));
        await Subject.UntilAsync(() => Connector.GetOrder(id)!.IsDone);
        Assert.True(Connector.GetOrder(id)!.State == OrderState.Filled, Connector.GetOrder(id)!.EndMessage);

        await Subject.ReconcileAsync();
        var (equity, size) = ((await Venue.Session.Indexer.FindSubaccountAsync(Token))!.Equity, Sandbox.Position);
        await Subject.UntilAsync(() => Connector.GetBalance("USDC").Total == equity && Connector.GetPosition(Eth).Amount == size);
    }

    public async ValueTask DisposeAsync()
    {
        await Subject.DisposeAsync();
        await Indexer.DisposeAsync();
        await Node.DisposeAsync();
        await Sandbox.DisposeAsync();
    }

    private async Task TradeAsync()
    {
        await Sandbox.OfferAsync(Side.Sell, 500, 3000);
        await Sandbox.BuyElsewhereAsync(1, 2800);
        await Connector.StartAsync(Token);
        await Task.WhenAll(Connector.WatchOrderBookAsync(Eth, Token), Connector.WatchPricesAsync(Eth, Token));
        await using var trades = Connector.WatchTradesAsync(Eth, Token).GetAsyncEnumerator(Token);
        var trade = trades.MoveNextAsync().AsTask();
        await Subject.UntilAsync(() => Indexer.Frames.Any(frame => frame.AsSpan().IndexOf("v4_trades"u8) >= 0));

        await Subject.RestAsync(Trader.Bid(3600) with { Trigger = OrderTrigger.StopLoss(3500) });
        var twap = Trader.Bid(3010) with { Twap = new() { Duration = TimeSpan.FromMinutes(5) } };
        var ids = Connector.Place([Trader.Bid(3000), Trader.ShortBid(3000), twap, Trader.ShortBid()]);
        await Venue.Session.Feed.WhenSentAsync(Token);
        await Subject.UntilAsync(() => trade.IsCompleted && ids.Take(3).All(id => Connector.GetOrder(id)!.ExecutedAmount > 0));

        // A price off the book's makes a funding payment.
        Sandbox.Server.SetPrice(Eth, 3050);
        Sandbox.Time.Advance(TimeSpan.FromMinutes(61));
        await Subject.UntilAsync(() => Connector.GetOrder(ids[^1])!.IsDone);
    }
}
