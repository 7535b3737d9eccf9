using System.Text.Json.Nodes;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>What resolving a request takes as proof, and what it costs. The stream is muted throughout.</summary>
public sealed class RequestResolverTests : ConnectorRig
{
    private const int BatchSize = 39;

    private static readonly string Duplicate = Refusal("Invalid nonce: duplicate nonce 1");

    public RequestResolverTests()
    {
        Options.RequestLifetime = TimeSpan.FromSeconds(15);
    }

    [Fact]
    public async Task A_node_whose_time_is_before_the_deadline_cannot_prove_absence()
    {
        var id = (await PlaceAsync(1, Execution.Runs, Duplicate, before: Lag))[0];

        await RunUntilAsync(() => Asked("exchangeStatus") >= 3 || Connector.GetOrder(id)!.IsDone);
        Assert.Equal("Unconfirmed", Story(id));
        Exchange.RestoreInfo("orderStatus");
        await RunUntilAsync(() => Connector.GetOrder(id)!.State == OrderState.Open);
    }

    [Fact]
    public async Task A_lagging_node_cannot_fail_an_order_whose_status_in_the_reply_was_unreadable()
    {
        var ids = await PlaceAsync(2, Execution.Runs, Statuses("""{"resting":{"oid":7000000001}},{"queued":{}}"""), before: Lag);
        await UntilAsync(() => Connector.GetOrder(ids[0])!.State == OrderState.Open);
        Time.Advance(AttemptTimeout);

        await RunUntilAsync(() => Asked("exchangeStatus") >= 3 || Connector.GetOrder(ids[1])!.IsDone);

        Assert.Equal("Unconfirmed", Story(ids[1]));
    }

    [Fact]
    public async Task While_nothing_gets_through_each_step_looks_up_one_order_and_the_next_step_another()
    {
        Options.RequestLifetime = TimeSpan.FromDays(1);
        Exchange.AnswerActions("noop", Execution.DoesNotRun, "", 502, int.MaxValue);
        await PlaceAsync(BatchSize, Execution.DoesNotRun, "");

        await RunUntilAsync(() => Sent("noop").Count >= 5);

        var lookedUp = LookedUp();
        Assert.InRange(lookedUp.Count, 5, Sent("noop").Count + 1);
        Assert.Distinct(lookedUp);
    }

    [Fact]
    public async Task One_order_that_is_found_leads_to_the_rest_at_once()
    {
        var ids = await PlaceAsync(BatchSize, Execution.Runs, Duplicate);

        await UntilAsync(() => ids.All(id => Connector.GetOrder(id)!.State == OrderState.Open));

        Assert.Equal(BatchSize, Asked("orderStatus"));
    }

    [Fact]
    public async Task A_batch_that_proves_absent_is_looked_up_whole_only_once()
    {
        var ids = await PlaceAsync(BatchSize, Execution.DoesNotRun, Duplicate);

        await RunUntilAsync(() => ids.All(id => Connector.GetOrder(id)!.State == OrderState.Failed));

        Assert.Equal(BatchSize, LookedUp().Distinct().Count());
        Assert.InRange(Asked("orderStatus"), BatchSize, BatchSize + 15);
    }

    [Fact]
    public async Task The_answers_that_arrived_are_kept_when_one_look_up_is_over_the_rate_limit()
    {
        var ids = await PlaceAsync(3, Execution.Runs, Duplicate, before: () => LimitLookUpsOf(1));

        await UntilAsync(() => Connector.GetOrder(ids[2])!.State == OrderState.Open);

        Assert.Equal(["Unconfirmed Created", "Unconfirmed", "Unconfirmed Created"], ids.Select(Story));
    }

    [Fact]
    public async Task A_round_with_a_look_up_over_the_rate_limit_proves_no_order_absent()
    {
        var ids = await PlaceAsync(3, Execution.DoesNotRun, Duplicate, before: () => LimitLookUpsOf(1));

        await RunUntilAsync(() => Asked("exchangeStatus") >= 3 || Connector.GetOrder(ids[0])!.IsDone);
        Assert.All(ids, id => Assert.Equal("Unconfirmed", Story(id)));
        Exchange.RestoreInfo("orderStatus");

        Assert.Equal(EndReason.NeverArrived, (await RunToEndAsync(ids[1])).EndReason);
    }

    [Fact]
    public async Task Absence_is_proved_although_no_round_gets_all_its_answers()
    {
        var ids = await PlaceAsync(3, Execution.DoesNotRun, Duplicate, before: () => LimitLookUpsOf(1));
        await RunUntilAsync(() => Asked("exchangeStatus") >= 4);

        Exchange.RestoreInfo("orderStatus");
        LimitLookUpsOf(2);

        await RunUntilAsync(() => ids.All(id => Connector.GetOrder(id)!.State == OrderState.Failed));
    }

    [Theory]
    [InlineData("frontendOpenOrders")]
    [InlineData("userFillsByTime")]
    public async Task A_list_with_an_unreadable_row_proves_no_order_absent(string list)
    {
        var id = (await PlaceAsync(1, Execution.DoesNotRun, Duplicate, before: () => Exchange.AnswerInfo(list, """[{"coin":"BTC"}]""")))[0];
        var asked = Asked(list);

        await RunUntilAsync(() => Asked(list) >= asked + 2 || Connector.GetOrder(id)!.IsDone);

        Assert.Equal("Unconfirmed", Story(id));
    }

    private List<string?> LookedUp() => [.. Exchange.Queries.Where(query => (string?)query["type"] == "orderStatus").Select(query => (string?)query["oid"])];

    private void Lag()
    {
        Exchange.AnswerInfo("exchangeStatus", $$"""{"time":{{Time.GetUtcNow().ToUnixTimeMilliseconds() - 1}}}""");
        Exchange.AnswerInfo("orderStatus", """{"status":"unknownOid"}""");
        Exchange.AnswerInfo("frontendOpenOrders", "[]");
    }

    private void LimitLookUpsOf(int place) => Exchange.AnswerInfo("orderStatus", "null", 429, query => JsonNode.DeepEquals(query["oid"], SentOrders()[place]["c"]));

    private async Task<IReadOnlyList<ClientOrderId>> PlaceAsync(int count, Execution execution, string answer, Action? before = null)
    {
        await StartAsync();
        Exchange.Mute();
        before?.Invoke();
        var answered = Exchange.AnswerActions("order", execution, answer, count: int.MaxValue);
        var ids = Connector.Place([.. Enumerable.Range(0, count).Select(index => Bid(50_000 + index))]);
        await answered.Arrived;
        return ids;
    }
}
