using System.Text.Json.Nodes;
using TradingConnectors.Testing;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>The stream is muted throughout, so that only replies and queries can resolve an order.</summary>
public sealed class SafeRetryTests : ConnectorRig
{
    private const int Always = int.MaxValue;

    public static TheoryData<int, string> UselessAnswers => new()
    {
        { 429, "null" },
        { 500, "Internal Server Error" },
        { 502, "<html>Bad Gateway</html>" },
        { 403, "Forbidden" },
        { 200, "" },
        { 200, "null" },
        { 200, """{"status":"ok","response":{"type":"ord""" },
        { 200, """{"status":"maybe"}""" },
        { 200, """{"status":"ok","response":{"type":"default"}}""" },
        { 200, Statuses("") },
        { 200, Statuses("""{"queued":{}}""") },
        { 200, Statuses("""{"filled":{"oid":1}}""") },
    };

    [Theory]
    [MemberData(nameof(UselessAnswers))]
    public async Task A_useless_answer_leads_to_the_same_bytes_again_and_one_order_whether_or_not_the_first_copy_ran(int status, string body)
    {
        await StartMutedAsync();
        foreach (var execution in new[] { Execution.DoesNotRun, Execution.Runs })
        {
            Exchange.AnswerActions("order", execution, body, status);
            var id = Connector.Place(Bid(59_000));
            await RunUntilAsync(() => Connector.GetOrder(id)!.State == OrderState.Open);

            Assert.Equal("Unconfirmed Created", Story(id));
        }

        Assert.Equal([2, 2], Exchange.Actions.CountBy(sent => sent).Select(copies => copies.Value));
        Assert.Equal(2, Exchange.Orders.Count);
    }

    [Fact]
    public async Task A_closing_order_whose_reply_is_lost_closes_the_position_once()
    {
        Exchange.AddLiquidity("BTC", Side.Sell, 60_000, 0.5m);
        Exchange.PlaceElsewhere("BTC", Side.Buy, 60_000, 0.5m);
        Exchange.AddLiquidity("BTC", Side.Buy, 59_990, 10);
        await StartMutedAsync();
        var held = Exchange.HoldActions("order", Execution.Runs);

        var id = Connector.Sell(Btc, 0.5m);
        await held.Arrived;
        Time.Advance(AttemptTimeout);
        await RunToEndAsync(id);

        Assert.Equal("Unconfirmed Created Filled Completed", Story(id));
        Assert.Equal([Exchange.Actions[0], Exchange.Actions[0]], Exchange.Actions);
        Assert.Equal((0m, 0m), (Exchange.Position("BTC"), Connector.GetPosition(Btc).Amount));
    }

    [Fact]
    public async Task An_order_that_never_arrived_fails_once_a_noop_has_taken_its_nonce()
    {
        var id = await PlaceUnansweredAsync(Execution.DoesNotRun);

        var order = await RunToEndAsync(id);

        Assert.Equal(("Unconfirmed Failed", EndReason.NeverArrived), (Story(id), order.EndReason));
        Assert.Equal(Field(Assert.Single(Sent("order").Distinct()), "nonce"), Field(Assert.Single(Sent("noop")), "nonce"));
    }

    [Fact]
    public async Task A_copy_that_arrives_after_the_noop_cannot_run()
    {
        await RunToEndAsync(await PlaceUnansweredAsync(Execution.DoesNotRun));

        Assert.Contains("duplicate nonce", Exchange.Deliver(Sent("order")[0]).Body);
        Assert.Empty(Exchange.Orders);
    }

    [Fact]
    public async Task A_copy_that_arrives_just_before_the_noop_is_found()
    {
        var noop = Exchange.HoldActions("noop", Execution.DoesNotRun);
        var id = await PlaceUnansweredAsync(Execution.DoesNotRun);
        await RunUntilAsync(() => noop.Arrived.IsCompleted);

        Exchange.Deliver(Sent("order")[0]);
        noop.Release();
        await RunUntilAsync(() => Connector.GetOrder(id)!.State == OrderState.Open);

        Assert.Equal("Unconfirmed Created", Story(id));
    }

    [Fact]
    public async Task An_order_that_is_simply_there_costs_no_noop()
    {
        var id = await PlaceUnansweredAsync(Execution.Runs);

        await RunUntilAsync(() => Connector.GetOrder(id)!.State == OrderState.Open);

        Assert.Empty(Sent("noop"));
        Assert.Single(Exchange.Orders);
    }

    [Fact]
    public async Task After_a_noop_whose_reply_is_lost_absence_takes_several_polls_and_a_search_of_orders_and_fills()
    {
        Options.RequestLifetime = TimeSpan.FromSeconds(15);
        Exchange.AnswerActions("noop", Execution.Runs, "", 504);
        var id = await PlaceUnansweredAsync(Execution.DoesNotRun);

        Assert.Equal(EndReason.NeverArrived, (await RunToEndAsync(id)).EndReason);
        Assert.Equal(
            ["exchangeStatus", "orderStatus", "frontendOpenOrders", "userFillsByTime"],
            Exchange.Queries.TakeLast(4).Select(query => (string?)query["type"]));
        Assert.InRange(Asked("orderStatus"), 4, int.MaxValue);
    }

    [Theory]
    [Slow]
    [InlineData(503, "")]
    [InlineData(200, """{"status":"err","response":"Too many cumulative requests sent"}""")]
    [InlineData(200, """{"status":"ok","response":{"type":"surprise"}}""")]
    public async Task When_no_noop_gets_through_only_the_exchanges_own_clock_shuts_the_order_out(int status, string body)
    {
        Options.RequestLifetime = TimeSpan.FromSeconds(15);
        Exchange.AnswerActions("noop", Execution.DoesNotRun, body, status, Always);
        Exchange.AnswerInfo("exchangeStatus", "", 503);
        var id = await PlaceUnansweredAsync(Execution.DoesNotRun);
        await RunUntilAsync(() => Asked("exchangeStatus") >= 4);
        Exchange.AnswerInfo("exchangeStatus", $$"""{"time":{{Field(Sent("order")[0], "expiresAfter")}}}""");
        var asked = Asked("exchangeStatus");
        await RunUntilAsync(() => Asked("exchangeStatus") >= asked + 3);
        Assert.Equal("Unconfirmed", Story(id));

        Exchange.RestoreInfo("exchangeStatus");

        Assert.Equal(EndReason.NeverArrived, (await RunToEndAsync(id)).EndReason);
        Assert.Contains("expired", Exchange.Deliver(Sent("order")[0]).Body);
    }

    [Fact]
    public async Task A_noop_is_sent_even_while_look_ups_fail()
    {
        Exchange.AnswerInfo("orderStatus", "", 500);

        Assert.Equal(EndReason.NeverArrived, (await RunToEndAsync(await PlaceUnansweredAsync(Execution.DoesNotRun))).EndReason);
    }

    [Theory]
    [Slow]
    [InlineData(500, "")]
    [InlineData(200, """{"status":"order","order":{"status":"open","order":{"coin":"BTC"}}}""")]
    [InlineData(200, """{"status":"busy"}""")]
    public async Task Look_ups_that_bring_nothing_readable_prove_nothing(int status, string body)
    {
        Options.RequestLifetime = TimeSpan.FromSeconds(15);
        Exchange.AnswerInfo("orderStatus", body, status);
        var id = await PlaceUnansweredAsync(Execution.Runs);
        await RunUntilAsync(() => Asked("orderStatus") >= 12);
        Assert.Equal("Unconfirmed", Story(id));

        Exchange.RestoreInfo("orderStatus");
        await RunUntilAsync(() => Connector.GetOrder(id)!.State == OrderState.Open);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_order_that_look_ups_deny_is_found_among_the_open_orders_or_the_fills(bool fills)
    {
        Options.RequestLifetime = TimeSpan.FromSeconds(15);
        Exchange.AddLiquidity("BTC", Side.Sell, fills ? 59_000 : 61_000, 1);
        Exchange.AnswerInfo("orderStatus", """{"status":"unknownOid"}""");
        var id = await PlaceUnansweredAsync(Execution.Runs);

        await RunUntilAsync(() => Connector.GetOrder(id)!.ExchangeOrderId is not null);

        Assert.Equal($"{Exchange.Orders[0].Oid}", Connector.GetOrder(id)!.ExchangeOrderId.ToString());
        Assert.DoesNotContain("Failed", Story(id));
    }

    [Theory]
    [InlineData("Action already expired")]
    [InlineData("Invalid nonce: nonce too low 1 < 2")]
    [InlineData("Too many cumulative requests sent")]
    public async Task A_refused_resend_says_nothing_about_the_first_copy(string error)
    {
        await StartMutedAsync();
        Exchange.AnswerActions("order", Execution.Runs, "", 502);
        Exchange.AnswerActions("order", Execution.DoesNotRun, Refusal(error));

        var id = Connector.Place(Bid(59_000));
        await RunUntilAsync(() => Connector.GetOrder(id)!.State != OrderState.PendingSubmit && Sent("order").Count == 2);

        Assert.Equal("Unconfirmed Created", Story(id));
    }

    [Fact]
    public async Task A_duplicate_nonce_on_the_first_copy_is_looked_into()
    {
        await StartMutedAsync();
        Exchange.AnswerActions("order", Execution.Runs, Refusal("Invalid nonce: duplicate nonce 1"));

        Assert.Equal("Unconfirmed Created", Story(await RestingAsync(Bid(59_000))));
    }

    [Fact]
    public async Task A_batch_that_ran_and_left_no_record_fails_only_after_its_deadline()
    {
        Options.RequestLifetime = TimeSpan.FromSeconds(15);
        await StartMutedAsync();
        Exchange.AnswerActions("order", Execution.DoesNotRun, Refusal("Invalid nonce: duplicate nonce 1"));
        var placedAt = Time.GetUtcNow();

        foreach (var id in Connector.Place([Bid(59_000), Bid(58_000)]))
        {
            Assert.Contains("duplicate nonce", (await RunToEndAsync(id)).EndMessage);
        }

        Assert.True(Time.GetUtcNow() - placedAt >= TimeSpan.FromSeconds(14));
        Assert.Empty(Sent("noop"));
    }

    private static long Field(string body, string name) => (long)JsonNode.Parse(body)![name]!;

    private async Task StartMutedAsync()
    {
        await StartAsync();
        Exchange.Mute();
    }

    private async Task<ClientOrderId> PlaceUnansweredAsync(Execution execution)
    {
        await StartMutedAsync();
        var unanswered = Exchange.AnswerActions("order", execution, "", 502, Always);
        var id = Connector.Place(Bid(59_000));
        await unanswered.Arrived;
        return id;
    }
}
