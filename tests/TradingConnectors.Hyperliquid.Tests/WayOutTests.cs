using System.Text.Json.Nodes;
using TradingConnectors.Testing;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class WayOutTests : ConnectorRig
{
    private const string AllowanceGone = "Too many cumulative requests sent (10001 > 10000) for cumulative volume traded $0.";

    private static readonly OrderRequest Close = new() { TradingPair = Btc, Side = Side.Sell, Amount = 0.001m, Price = 61_000, ReduceOnly = true };

    [Fact]
    public async Task A_refused_renewal_of_the_dead_man_switch_holds_no_order_back()
    {
        Options.CancelAllAfter = TimeSpan.FromSeconds(15);
        await StartAsync();
        Exchange.AnswerActions("scheduleCancel", Execution.DoesNotRun, Refusal(AllowanceGone), count: 99);

        await RunUntilAsync(() => Log.Any(line => line.Contains("was not renewed")));

        Assert.Equal("Created", Story(await RestingAsync(Bid(59_000))));
    }

    [Fact]
    public async Task A_spent_allowance_does_not_fail_the_start_of_a_bot_with_a_dead_man_switch()
    {
        Options.CancelAllAfter = TimeSpan.FromSeconds(15);
        Exchange.AnswerActions("scheduleCancel", Execution.DoesNotRun, Refusal(AllowanceGone));

        await StartAsync();

        await RunUntilAsync(() => Sent("scheduleCancel").Count == 2);
    }

    [Fact]
    public async Task A_reduce_only_order_is_sent_although_the_allowance_has_just_refused_another_order()
    {
        await StartLongAsync();
        Exchange.AnswerActions("order", Execution.DoesNotRun, Refusal(AllowanceGone));
        await EndAsync(Connector.Place(Bid(58_000)));

        Assert.Equal("Created", Story(await RestingAsync(Close)));
    }

    [Fact]
    public async Task After_a_429_a_market_close_is_priced_from_the_mark_and_sent()
    {
        (Options.RequestWeightPerMinute, Options.MaxRateLimitWait) = (1200, TimeSpan.Zero);
        await StartLongAsync();
        Exchange.AddLiquidity("BTC", Side.Buy, 59_990, 1);
        Exchange.AnswerInfo("allMids", """{"BTC":"60000.0"}""");
        Exchange.AnswerInfo("l2Book", "null", 429);
        Assert.Equal(EndReason.NoMarketPrice, (await EndAsync(Connector.Buy(Btc, 0.01m))).EndReason);

        Assert.Equal(OrderState.Filled, (await EndAsync(Connector.Place(Close with { Type = OrderType.Market, Price = null }))).State);
    }

    [Fact]
    public async Task A_reduce_only_order_uses_the_share_of_the_IP_limit_that_other_orders_cannot()
    {
        (Options.RequestWeightPerMinute, Options.MaxRateLimitWait) = (600, TimeSpan.Zero);
        await StartLongAsync();
        var ids = Enumerable.Range(0, 450).Select(_ => Connector.Place(Bid(50_000, OrderType.ImmediateOrCancel))).ToList();
        await UntilAsync(() => Connector.OpenOrders.Count == 0);

        Assert.Equal("Created", Story(await RestingAsync(Close)));
        Assert.Matches(@"Try again in \d+ s", Connector.GetOrder(ids[^1])!.EndMessage);
    }

    [Fact]
    public async Task A_cancel_does_not_wait_for_the_number_of_another_orders_market()
    {
        await StartAsync();
        var id = await RestingAsync(Bid(59_000));
        Exchange.UseMeta("""{"universe":[{"name":"BTC","szDecimals":5},{"name":"NEW","szDecimals":1}]}""");
        Exchange.HangInfo(query => (string?)query["type"] == "meta");
        Exchange.PlaceElsewhere("NEW", Side.Buy, 2, 10);
        await UntilAsync(() => Connector.OpenOrders.Count == 2);

        _ = Connector.CancelAllAsync(new CancelAllOptions { IncludeExternal = true }, TestContext.Current.CancellationToken);

        Assert.Equal(OrderState.Cancelled, (await EndAsync(id)).State);
    }

    [Fact]
    public async Task Cancels_take_the_fast_lane_and_those_of_triggers_an_action_of_their_own()
    {
        Exchange.AnswerInfo("frontendOpenOrders", """
            [{"coin":"BTC","side":"B","limitPx":"50000","sz":"1","oid":5,"isTrigger":false},
             {"coin":"BTC","side":"A","limitPx":"45000","sz":"1","oid":6,"isTrigger":true,"triggerPx":"50000","orderType":"Stop Market"}]
            """);
        await StartAsync();

        _ = Connector.CancelAllAsync(new CancelAllOptions { IncludeExternal = true }, TestContext.Current.CancellationToken);
        await UntilAsync(() => Sent("cancel").Sum(body => JsonNode.Parse(body)!["action"]!["cancels"]!.AsArray().Count) == 2);

        Assert.Equal(
            ["""{"type":"cancel","cancels":[{"a":0,"o":5}],"f":true}""", """{"type":"cancel","cancels":[{"a":0,"o":6}]}"""],
            Sent("cancel").Select(body => JsonNode.Parse(body)!["action"]!.ToJsonString()).Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task A_fast_cancel_that_is_refused_for_its_flag_is_sent_again_without()
    {
        await StartAsync();
        var id = await RestingAsync(Bid(59_000));
        Exchange.AnswerActions("cancel", Execution.DoesNotRun, Statuses("""{"error":"Fast cancel cannot cancel a trigger order."}"""));

        Connector.Cancel(id);

        Assert.Equal(OrderState.Cancelled, (await EndAsync(id)).State);
        Assert.DoesNotContain("\"f\"", Sent("cancel")[1]);
    }

    [Theory]
    [InlineData("Only post-only orders allowed immediately after network upgrade", EndReason.Exchange, "try later")]
    [InlineData("Too many open orders.", EndReason.OpenOrderLimit, "too many open orders")]
    [InlineData("Trading is halted.", EndReason.MarketClosed, "halted")]
    public async Task A_refusal_says_what_stands_in_the_way(string error, EndReason reason, string words)
    {
        await StartAsync();
        Exchange.AnswerActions("order", Execution.DoesNotRun, Statuses($$"""{"error":"{{error}}"}"""));

        var order = await EndAsync(Connector.Place(Bid(59_000)));

        Assert.Equal(reason, order.EndReason);
        Assert.Contains(words, order.EndMessage);
    }

    [Fact]
    public async Task A_list_of_orders_is_split_so_that_post_only_batches_stay_pure()
    {
        await StartAsync();

        var ids = Connector.Place([Bid(59_000, OrderType.PostOnly), Bid(58_000, OrderType.PostOnly), Bid(57_000), Bid(56_000)]);
        await UntilAsync(() => ids.All(id => Story(id) == "Created"));

        var batches = Sent("order").Select(body => JsonNode.Parse(body)!["action"]!["orders"]!.AsArray().Select(order => (string?)order!["t"]!["limit"]!["tif"]));
        Assert.Equal(["Alo Alo", "Gtc Gtc"], batches.Select(batch => string.Join(' ', batch)).Order(StringComparer.Ordinal));
    }

    [Fact]
    [Slow]
    public async Task An_order_that_the_exchange_has_forgotten_ends_as_cancelled()
    {
        await StartAsync();
        var id = await RestingAsync(Bid(59_000));
        Exchange.Mute("orderUpdates");
        Exchange.CancelElsewhere(Exchange.OpenOrders[0].Oid);
        Exchange.AnswerInfo("orderStatus", """{"status":"unknownOid"}""");

        Connector.Cancel(id);
        await RunUntilAsync(() =>
        {
            Time.Advance(TimeSpan.FromSeconds(1));
            return Connector.GetOrder(id)!.IsDone;
        });

        Assert.Equal(OrderState.Cancelled, Connector.GetOrder(id)!.State);
    }

    private async Task StartLongAsync()
    {
        Exchange.AddLiquidity("BTC", Side.Sell, 60_000, 0.01m);
        await StartAsync();
        await EndAsync(Connector.Place(Bid(60_000)));
    }
}
