using Google.Protobuf;
using Grpc.Core;
using TradingConnectors.Dydx.Protos.Clob;
using static TradingConnectors.Dydx.Tests.Trader;

namespace TradingConnectors.Dydx.Tests;

/// <summary>What follows when a node refuses for one of its limits.</summary>
public sealed class NodeLimitTests : MockedExchange
{
    [Theory]
    [InlineData(StatusCode.ResourceExhausted, "slow down")]
    [InlineData(StatusCode.Unavailable, "unexpected HTTP status code received from server: 429 (Too Many Requests)")]
    public async Task A_refused_call_pauses_orders_and_lets_exits_through(StatusCode status, string words)
    {
        UseFakeTime();
        Options.MaxRateLimitWait = TimeSpan.Zero;
        await Trader.StartAsync();
        Node.Broadcasts.Enqueue(() => throw new RpcException(new Status(status, words)));
        var first = Trader.Place(ShortBid());
        await Trader.UntilAsync(() => Trader.Order(first).IsUnconfirmed);

        var second = Trader.Place(ShortBid());
        await Trader.UntilAsync(() => Trader.Order(second).IsDone || Node.Received.Count > 1);
        Assert.Equal("Failed RateLimited", Trader.Story(second));
        Assert.Contains("Try again in 1 s", Trader.Order(second).EndMessage);

        Trader.Place(Close(2900));
        Assert.Equal(CancelOutcome.Acknowledged, (await Trader.Connector.CancelAsync(first)).Outcome);
        await Trader.UntilAsync(() => SentOrders.Exists(order => order.ReduceOnly));
    }

    [Fact]
    public async Task An_exit_that_the_node_refuses_for_its_limit_goes_again_in_the_same_bytes_until_there_is_room()
    {
        var time = UseFakeTime();
        (ConnectorOptions.MaxAttempts, Options.MaxRateLimitWait) = (1, Patience);
        await Trader.StartAsync();
        Node.Fail(StatusCode.ResourceExhausted);
        Node.Fail(StatusCode.ResourceExhausted);

        var id = Trader.Place(Close(2900));
        Trader.Advance = () => Task.Run(() => time.Advance(TimeSpan.FromMilliseconds(50)));
        await Trader.UntilAsync(() => Node.Received.Count == 3 || Trader.Order(id).IsUnconfirmed);

        Assert.Equal((3, 1), (Node.Received.Count, Node.Received.Distinct().Count()));
    }

    [Fact]
    public async Task A_cancel_that_the_node_refused_for_its_limit_needs_only_one_call_when_it_is_repeated()
    {
        await Trader.StartAsync();
        var id = Trader.Place(Bid());
        await Trader.UntilAsync(() => !Node.Received.IsEmpty);
        Node.Asked.Clear();
        Node.Fail(StatusCode.ResourceExhausted);

        var results = await Trader.Connector.CancelAsync([id], new CancelOptions { Timeout = Patience }, Token);

        Assert.Equal(CancelOutcome.Acknowledged, results[0].Outcome);
        Assert.DoesNotContain("Account", Node.Asked);
    }

    [Fact]
    public async Task A_node_that_keeps_refusing_is_held_to_what_it_served_in_a_minute()
    {
        var time = UseFakeTime();
        Options.RateLimits = new();
        await Trader.StartAsync();
        Trader.Connector.Place([.. Enumerable.Repeat(ShortBid(), 40)]);
        await Trader.UntilAsync(() => Node.Received.Count == 40);

        var refusals = 0;
        var serve = Node.Answers["GetLatestBlock"];
        Node.Answers["GetLatestBlock"] = () => Interlocked.Increment(ref refusals) <= 4 ? throw new RpcException(new Status(StatusCode.ResourceExhausted, "")) : serve();
        Trader.Advance = () => Task.Run(() => time.Advance(TimeSpan.FromMilliseconds(200)));
        await Trader.UntilAsync(() => refusals > 4);

        var ids = Trader.Connector.Place([.. Enumerable.Repeat(ShortBid(), 60)]);
        await Trader.UntilAsync(() => ids.Any(id => Trader.Order(id).IsDone) || Node.Received.Count == 100);
        Assert.Contains(ids, id => Trader.Order(id).EndMessage?.Contains("calls a minute", StringComparison.Ordinal) == true);
    }

    [Fact]
    public async Task A_refusal_for_the_limits_of_the_address_names_them_and_says_when_to_try_again()
    {
        Options.MaxRateLimitWait = TimeSpan.Zero;
        await Trader.StartAsync();
        Node.Refuse("clob", 5001, "Block rate limit exceeded");

        var id = Trader.Place(Bid());

        await Trader.ExpectAsync(id, "Failed RateLimited");
        Assert.EndsWith("in 100 blocks, whichever program sends them. Try again in 100 s.", Trader.Order(id).EndMessage);
    }

    [Fact]
    public async Task A_refusal_for_the_equity_tier_says_too_many_open_orders_and_has_the_tiers_read_again()
    {
        var time = UseFakeTime();
        ServeTier(20);
        await Trader.StartAsync();
        ServeTier(10);
        Node.Refuse("clob", 10001, "equity tier limit");

        var id = Trader.Place(Bid());

        await Trader.UntilAsync(() => Trader.Order(id).IsDone);
        Assert.Contains("too many open orders", Trader.Order(id).EndMessage);
        time.Advance(TimeSpan.FromSeconds(10));
        while ((await Trader.Venue.Session.Account.GetAccountAsync(Token)).OpenOrderLimit!.Count != 10)
        {
            Assert.True(time.GetUtcNow() < MockIndexer.TimeOf(1200), "The tiers were not read again.");
            time.Advance(TimeSpan.FromMilliseconds(100));
        }
    }

    private void ServeTier(uint limit) => Node.Answers["EquityTierLimitConfiguration"] = () => new QueryEquityTierLimitConfigurationResponse
    {
        EquityTierLimitConfig = new() { StatefulOrderEquityTiers = { new EquityTierLimit { UsdTncRequired = ByteString.CopyFrom(2), Limit = limit } } },
    };
}
