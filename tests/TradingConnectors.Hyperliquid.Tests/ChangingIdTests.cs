using System.Text.Json.Nodes;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>Orders whose exchange id changes, with the frames in an order of the test's choosing.</summary>
public sealed class ChangingIdTests : ConnectorRig
{
    private static readonly OrderRequest Stop = Bid(61_000) with { Trigger = OrderTrigger.StopLoss(60_500) };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_modified_order_stays_one_live_order_whichever_frame_comes_first(bool isCancelFirst)
    {
        await StartAsync();
        var id = await RestingAsync(Bid(59_000));
        var held = Exchange.HoldActions("batchModify", Execution.DoesNotRun, answer: Statuses("""{"resting":{"oid":2}}"""));
        Connector.Modify(id, amount: 0.01m, price: 59_100);
        await held.Arrived;
        var old = Exchange.OpenOrders[0];
        var modify = JsonNode.Parse(Sent("batchModify")[0])!["action"]!;
        var cloid = (string)modify["modifies"]![0]!["order"]!["c"]!;

        string[] frames = [Update(2, cloid, "open"), Update(old.Oid, old.Cloid, "canceled")];
        Array.ForEach(isCancelFirst ? [frames[1], frames[0]] : frames, Exchange.Push);
        await HeardAllAsync();
        held.Release();

        Assert.Equal("Created Modified", Story(id));
        Assert.Equal(("2", OrderState.Open), (Assert.Single(Connector.OpenOrders).ExchangeOrderId.ToString(), Connector.GetOrder(id)!.State));
        Assert.True(modify["a"] is null && cloid != old.Cloid && (long)modify["modifies"]![0]!["oid"]! == old.Oid);
    }

    [Fact]
    public async Task One_error_to_a_batch_of_modifications_refuses_none_before_each_is_looked_for()
    {
        await StartAsync();
        ClientOrderId[] ids = [await RestingAsync(Bid(59_000)), await RestingAsync(Bid(58_000))];
        Exchange.AnswerActions("batchModify", Execution.DoesNotRun, Refusal("Cannot modify canceled or filled order"));

        Connector.Modify([.. ids.Select(id => new OrderChange { ClientOrderId = id, Amount = 0.01m, Price = 57_000 })]);
        await RunUntilAsync(() => Events<OrderModifyRefused>().Count == 2);

        Assert.All(ids, id => Assert.Equal("Created Unconfirmed ModifyRefused", Story(id)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task A_stop_is_one_order_whether_or_not_firing_changes_its_oid(long oidAfterFiring)
    {
        var (id, cloid) = await WaitingStopAsync();

        Exchange.Push(Update(1, cloid, "triggered"));
        Exchange.Push(Update(oidAfterFiring, cloid, "open"));
        Exchange.Push($$"""{"channel":"user","data":{"fills":[{{Fill(oidAfterFiring)}}]} }""");
        await HeardAllAsync();
        Connector.Cancel(id);
        await UntilAsync(() => Sent("cancel").Count > 0);

        Assert.Equal("Created Triggered Filled", Story(id));
        Assert.Equal(id, Assert.Single(Connector.OpenOrders).ClientOrderId);
        Assert.Equal(oidAfterFiring, (long)JsonNode.Parse(Sent("cancel")[0])!["action"]!["cancels"]![0]!["o"]!);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_stop_that_is_moved_elsewhere_under_its_cloid_has_not_fired_and_its_successor_is_another_order(bool isCancelFirst)
    {
        var (id, cloid) = await WaitingStopAsync();

        string[] frames = [Update(2, cloid, "open"), Update(1, cloid, "canceled")];
        Array.ForEach(isCancelFirst ? [frames[1], frames[0]] : frames, Exchange.Push);
        Exchange.Push($$"""{"channel":"user","data":{"fills":[{{Fill(2)}}]} }""");
        await HeardAllAsync();

        Assert.Equal("Created Cancelled", Story(id));
        Assert.Single(Events<ExternalFill>());
        Assert.Empty(Connector.OpenOrders);
    }

    [Fact]
    public async Task A_stop_that_fired_and_is_never_heard_of_again_ends()
    {
        var (id, cloid) = await WaitingStopAsync();
        Exchange.AnswerInfo("orderStatus", $$"""{"status":"order","order":{{Row(1, cloid, "triggered")}} }""");

        Connector.Cancel(id);
        var order = await RunToEndAsync(id);

        Assert.Equal("Created Triggered Cancelled", Story(id).Replace(" Unconfirmed", ""));
        Assert.Contains("lists the order no more", order.EndMessage);
    }

    private static string Row(long oid, string? cloid, string status) =>
        $$"""{"status":"{{status}}","statusTimestamp":1,"order":{"coin":"BTC","side":"B","limitPx":"1","sz":"0.01","origSz":"0.01","oid":{{oid}},"cloid":"{{cloid}}"} }""";

    private static string Update(long oid, string? cloid, string status) => $$"""{"channel":"orderUpdates","data":[{{Row(oid, cloid, status)}}]}""";

    private string Fill(long oid) => FrameTests.Fill(time: Time.GetUtcNow().AddSeconds(1).ToUnixTimeMilliseconds(), oid: oid).Replace("\"1.0\"", "\"0.004\"");

    private async Task<(ClientOrderId Id, string Cloid)> WaitingStopAsync()
    {
        await StartAsync();
        Exchange.AnswerActions("order", Execution.DoesNotRun, Statuses("\"waitingForTrigger\""));
        var id = await RestingAsync(Stop);
        var cloid = (string)SentOrders()[0]["c"]!;
        Exchange.Push(Update(1, cloid, "open"));
        await UntilAsync(() => Connector.GetOrder(id)!.ExchangeOrderId is not null);
        return (id, cloid);
    }

    private Task HeardAllAsync()
    {
        Exchange.Push("""{"channel":"error","data":"that was all"}""");
        return UntilAsync(() => Log.Any(line => line.Contains("that was all")));
    }
}
