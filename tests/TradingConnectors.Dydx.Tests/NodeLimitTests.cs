using Google.Protobuf;
using Grpc.Core;
using Microsoft.Extensions.Logging.Abstractions;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Testing;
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
    [Slow]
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
    public async Task A_node_that_keeps_refusing_is_held_to_what_it_served_in_a_minute_for_a_while()
    {
        var time = UseFakeTime();
        Options.RateLimits = new();
        var allowance = new CallAllowance(Node.Url, new VenueSettings(Options), _ => { }, NullLogger.Instance);
        var order = NodeCall.ForOrder(isExit: false, TimeSpan.Zero);
        Enumerable.Range(0, 100).ToList().ForEach(_ => allowance.NoteServed());
        for (var refusals = 0; refusals < 4; refusals++)
        {
            allowance.NoteRefused();
            time.Advance(TimeSpan.FromSeconds(1));
        }

        time.Advance(TimeSpan.FromMinutes(1));
        await SpendAsync(70);
        Assert.Contains("allows 100 calls a minute", (await Assert.ThrowsAsync<NoRoomException>(() => SpendAsync(1))).Message);

        time.Advance(TimeSpan.FromMinutes(10));
        await SpendAsync(1000);

        Task SpendAsync(int calls) => Task.WhenAll(Enumerable.Range(0, calls).Select(_ => allowance.SpendAsync(order, Token).AsTask()));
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
        while ((await Trader.Venue.Session.Account.GetAccountAsync(Token)).OpenOrderLimit!.Count != 10)
        {
            Assert.True(time.GetUtcNow() < MockIndexer.TimeOf(1290), "The tiers were not read again.");
            time.Advance(TimeSpan.FromMilliseconds(20));
        }
    }

    private void ServeTier(uint limit) => Node.Answers["EquityTierLimitConfiguration"] = () => new QueryEquityTierLimitConfigurationResponse
    {
        EquityTierLimitConfig = new() { StatefulOrderEquityTiers = { new EquityTierLimit { UsdTncRequired = ByteString.CopyFrom(2), Limit = limit } } },
    };
}
