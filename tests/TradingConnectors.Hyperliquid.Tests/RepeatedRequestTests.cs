namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>Refusals that may answer a second copy, whether the connector sent it or something on the way did.</summary>
public sealed class RepeatedRequestTests : ConnectorRig
{
    private const string TooFar = "Order price cannot be more than 80% away from the reference price";

    [Theory]
    [InlineData(1, TooFar)]
    [InlineData(2, TooFar)]
    [InlineData(1, "A rule made yesterday forbids this.")]
    [InlineData(2, "Post only order would have immediately matched.")]
    public async Task One_error_for_a_resend_does_not_fail_orders_that_ran(int count, string error)
    {
        var ids = await ResendAsync(count, Execution.Runs, error);

        await RunUntilAsync(() => ids.All(id => Connector.GetOrder(id)!.State is OrderState.Open or OrderState.Failed));

        Assert.All(ids, id => Assert.Equal("Unconfirmed Created", Story(id)));
    }

    [Fact]
    public async Task One_error_for_a_resend_is_the_reason_once_a_noop_has_shut_the_first_copy_out()
    {
        var order = await RunToEndAsync((await ResendAsync(1, Execution.DoesNotRun, TooFar))[0]);

        Assert.Equal((OrderState.Failed, EndReason.InvalidOrder), (order.State, order.EndReason));
        Assert.Contains(TooFar, order.EndMessage);
        Assert.Single(Sent("noop"));
    }

    [Theory]
    [InlineData("Post only order would have immediately matched.", EndReason.PostOnlyWouldCross)]
    [InlineData("Order could not immediately match against any resting orders.", EndReason.ImmediateOrCancel)]
    public async Task An_error_that_only_matching_produces_is_the_outcome_of_a_resent_order(string error, EndReason reason)
    {
        var order = await RunToEndAsync((await ResendAsync(1, Execution.DoesNotRun, error))[0]);

        Assert.Equal((reason, 0), (order.EndReason, Asked("orderStatus")));
    }

    [Fact]
    public async Task One_error_for_a_first_copy_ends_no_order_of_a_batch_that_the_stream_has_shown()
    {
        await StartAsync();
        Exchange.Mute();
        var held = Exchange.HoldActions("order", Execution.Runs, answer: Statuses($$"""{"error":"{{TooFar}}"}"""));
        var ids = Connector.Place([Bid(59_000), Bid(58_000)]);
        await held.Arrived;
        Exchange.Push(FakeShapes.ToJson(new { channel = "orderUpdates", data = new[] { FakeShapes.Update(Exchange.Orders[0], withKind: false, now: 1) } }));
        await UntilAsync(() => Connector.GetOrder(ids[0])!.State == OrderState.Open);

        held.Release();
        await UntilAsync(() => Connector.GetOrder(ids[1])!.State is OrderState.Open or OrderState.Failed);

        Assert.Equal(["Created", "Unconfirmed Created"], ids.Select(Story));
    }

    [Theory]
    [InlineData("Invalid nonce: nonce too low 1 < 2")]
    [InlineData("Action already expired")]
    public async Task A_refusal_of_the_first_copy_that_a_late_repeat_would_get_is_looked_into(string error)
    {
        await StartAsync();
        Exchange.Mute();
        Exchange.AnswerActions("order", Execution.Runs, Refusal(error));

        var id = Connector.Place(Bid(59_000));
        await UntilAsync(() => Connector.GetOrder(id)!.State is OrderState.Open or OrderState.Failed);

        Assert.Equal("Unconfirmed Created", Story(id));
    }

    [Fact]
    public async Task A_first_copy_that_expired_on_the_way_fails_as_expired_once_it_proves_absent()
    {
        Options.RequestLifetime = TimeSpan.FromSeconds(15);
        await StartAsync();
        var held = Exchange.HoldActions("order", Execution.DoesNotRun);
        var id = Connector.Place(Bid(59_000));
        await held.Arrived;

        Time.Advance(TimeSpan.FromSeconds(20));
        held.Release();

        Assert.Equal((EndReason.Expired, "Unconfirmed Failed"), ((await RunToEndAsync(id)).EndReason, Story(id)));
    }

    private async Task<IReadOnlyList<ClientOrderId>> ResendAsync(int count, Execution firstCopy, string error)
    {
        await StartAsync();
        Exchange.Mute();
        Exchange.AnswerActions("order", firstCopy, "", 502);
        Exchange.AnswerActions("order", Execution.DoesNotRun, Statuses($$"""{"error":"{{error}}"}"""));
        return Connector.Place([.. Enumerable.Range(0, count).Select(index => Bid(59_000 + index))]);
    }
}
