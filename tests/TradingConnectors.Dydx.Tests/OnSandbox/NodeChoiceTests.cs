using static TradingConnectors.Dydx.Tests.Trader;

namespace TradingConnectors.Dydx.Tests;

/// <summary>Which node is called, for what, and on which connection.</summary>
public sealed class NodeChoiceTests : SandboxTest
{
    [Fact]
    public async Task A_whole_block_is_read_only_once_for_the_id_of_the_chain()
    {
        var trader = await StartAsync(options => options.RateLimits = new());

        await trader.ExpectAsync(trader.Place(Bid()), "Created");

        Assert.Single(Proxy.Calls, "GetLatestBlock");
    }

    [Fact]
    public async Task A_start_goes_through_the_next_node_while_the_first_is_down_and_returns_to_that_later()
    {
        using var second = new NodeProxy(Sandbox.Server.Dydx.GrpcUrl);
        Proxy.IsDown = true;
        var trader = await StartAsync(options => options.FallbackGrpcUrls = [second.Url]).WaitAsync(Patience, Token);
        await trader.ExpectAsync(trader.Place(ShortBid()), "Created", advance: false);

        Proxy.IsDown = false;
        await trader.Venue.Session.Nodes.ReturnToFirstAsync(Sandbox.Height, Token);
        await trader.ExpectAsync(trader.Place(ShortBid()), "Created", advance: false);

        Assert.Equal((1, 1), (second.Orders.Count, Proxy.Orders.Count));
    }

    [Fact]
    public async Task A_start_that_timed_out_on_the_first_node_is_tried_again_on_the_next()
    {
        using var second = new NodeProxy(Sandbox.Server.Dydx.GrpcUrl);
        var stall = new TaskCompletionSource();
        Proxy.Stall = stall.Task;
        var options = Sandbox.Options();
        (options.GrpcUrl, options.FallbackGrpcUrls, options.TimeProvider) = (Proxy.Url, [second.Url], Sandbox.Time);
        await using var trader = new Trader(options, new() { AttemptTimeout = TimeSpan.FromSeconds(30) }) { Advance = Pass(10) };
        var start = trader.StartAsync();
        await trader.UntilAsync(() => !Proxy.Calls.IsEmpty, advance: false);

        Sandbox.Time.Advance(TimeSpan.FromSeconds(90));
        await trader.UntilAsync(() => start.IsCompleted || Proxy.Calls.Count > 1);

        stall.SetResult();
        await start;
        Assert.Contains("Account", second.Calls);
    }

    [Fact]
    public async Task An_order_in_doubt_at_a_node_that_fails_goes_to_the_next_in_the_same_bytes_and_runs_once()
    {
        await Sandbox.OfferAsync(Side.Sell, 5, 3000);
        using var second = new NodeProxy(Sandbox.Server.Dydx.GrpcUrl);
        var trader = await StartAsync(options => options.FallbackGrpcUrls = [second.Url]);
        Proxy.Fates.Enqueue(NodeProxy.LoseReply);

        var id = trader.Place(Bid(3000));
        trader.Advance = Pass(2);
        await trader.UntilAsync(() => Proxy.Sent.Count + second.Sent.Count == 2);
        trader.Advance = Sandbox.AdvanceAsync;

        await trader.ExpectAsync(id, "Created, Filled 1, Completed 1");
        Assert.Equal(Proxy.Sent, second.Sent);
        await AssertAccountedForAsync(trader);
    }

    [Fact]
    public async Task A_node_that_is_behind_and_one_on_another_chain_give_way_to_the_next()
    {
        using var behind = new MockNode(() => 900);
        using var foreign = new MockNode(() => 5000) { ChainId = "dydx-testnet-4" };
        behind.Answers["Account"] = () => new Protos.Auth.QueryAccountResponse { Account = Packing.Pack(new Protos.Auth.BaseAccount { AccountNumber = 100 }) };
        var trader = await StartAsync(options => (options.GrpcUrl, options.FallbackGrpcUrls) = (behind.Url, [foreign.Url, Proxy.Url]));

        await trader.ExpectAsync(trader.Place(ShortBid()), "Created", advance: false);

        Assert.Empty(behind.Received.Concat(foreign.Received));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task After_a_call_has_timed_out_on_a_dead_connection_the_next_takes_a_fresh_one(bool isNode)
    {
        using var nat = new SilentNat(isNode ? Sandbox.Server.Dydx.GrpcUrl : Sandbox.Server.Dydx.IndexerUrl);
        var options = Sandbox.Options();
        options.IndexerUrl = nat.Url;
        using var node = new NodeClient(nat.Url);
        using var indexer = new IndexerClient(new VenueSettings(options), _ => { });
        await Task.WhenAll(Enumerable.Range(0, 12).Select(_ => CallAsync(Token)));

        nat.ForgetConnections();
        using var attempt = new CancellationTokenSource();
        var lost = CallAsync(attempt.Token);
        await nat.Swallowed;
        await attempt.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => lost);
        await CallAsync(Token).WaitAsync(Patience, Token);

        Task CallAsync(CancellationToken token) => isNode ? node.GetLatestBlockAsync(token) : indexer.GetHeightAsync(token);
    }
}
