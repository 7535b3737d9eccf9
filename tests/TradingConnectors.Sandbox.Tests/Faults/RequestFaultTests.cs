using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Tests;

public sealed class RequestFaultTests
{
    private static readonly string[] ForOrders = [EndpointClient.Http, EndpointClient.Socket, EndpointClient.Grpc, EndpointClient.Comet];

    public static TheoryData<string> OrderEndpoints => [.. ForOrders];

    public static MatrixTheoryData<string, Fault> Refusals =>
        new([.. ForOrders, EndpointClient.Indexer], [Fault.RateLimitBefore, Fault.RateLimitAfter, Fault.ServerErrorBefore, Fault.ServerErrorAfter]);

    public static MatrixTheoryData<string, Fault> Losses => new([EndpointClient.Http, EndpointClient.Grpc, EndpointClient.Comet, EndpointClient.Indexer], [Fault.LostRequest, Fault.LostReply]);

    [Theory]
    [MemberData(nameof(Refusals))]
    public async Task An_error_does_not_tell_whether_the_request_ran(string name, Fault fault)
    {
        await using var endpoint = await EndpointClient.OpenAsync(name, fault);

        Assert.Equal(fault is Fault.RateLimitBefore or Fault.RateLimitAfter ? 429 : 503, await endpoint.SendAsync(Cancellation));
        Assert.Equal(name != EndpointClient.Indexer && fault is Fault.RateLimitAfter or Fault.ServerErrorAfter ? 1 : 0, await endpoint.CountOrdersAsync());
    }

    [Theory]
    [MemberData(nameof(Losses))]
    public async Task A_lost_request_or_reply_ends_in_a_gateway_timeout_after_30_seconds(string name, Fault fault)
    {
        await using var endpoint = await EndpointClient.OpenAsync(name, fault);
        var answer = endpoint.SendAsync(Cancellation);

        Assert.Equal(TimeSpan.FromSeconds(30), await endpoint.Clock.NextWaitAsync());
        Assert.False(answer.IsCompleted);
        endpoint.Rig.Inner.Pass(30);
        Assert.Equal(504, await answer);
        Assert.Equal(name != EndpointClient.Indexer && fault == Fault.LostReply ? 1 : 0, await endpoint.CountOrdersAsync());
    }

    [Theory]
    [InlineData(Fault.LostRequest, 0)]
    [InlineData(Fault.LostReply, 1)]
    public async Task A_lost_post_is_never_answered_and_holds_up_no_other_message(Fault fault, int orders)
    {
        await using var rig = await Rig.StartAsync();
        using var socket = await rig.ConnectAsync();
        rig.Server.Faults.ArmOnce(fault);
        var payload = rig.Alice.Sign(new { type = "order", orders = new[] { Buy(1, 2900) }, grouping = "na" });

        Assert.Empty(await socket.AskAsync(new { method = "post", id = 1, request = new { type = "action", payload } }));
        rig.Pass(40);
        var frames = await socket.AskAsync(new { method = "post", id = 2, request = new { type = "info", payload = new { type = "allMids" } } });
        Assert.Equal(2, Assert.Single(frames).Number("data.id"));
        Assert.Equal(orders, (await rig.Alice.OpenOrdersAsync()).Count);
    }

    [Theory]
    [MemberData(nameof(OrderEndpoints))]
    public async Task Latency_delays_the_request_and_then_its_reply(string name)
    {
        await using var endpoint = await EndpointClient.OpenAsync(name, Fault.Latency);
        var answer = endpoint.SendAsync(Cancellation);

        var eachWay = await endpoint.Clock.NextWaitAsync();
        Assert.InRange(eachWay.TotalMilliseconds, 5, 1000);
        Assert.Equal(0, await endpoint.CountOrdersAsync());
        endpoint.Rig.Clock.Advance(eachWay);
        Assert.Equal(eachWay, await endpoint.Clock.NextWaitAsync());
        Assert.Equal(1, await endpoint.CountOrdersAsync());
        Assert.False(answer.IsCompleted);
        endpoint.Rig.Clock.Advance(eachWay);
        Assert.Equal(200, await answer);
    }

    [Theory]
    [MemberData(nameof(OrderEndpoints))]
    public async Task A_late_request_runs_after_its_client_has_given_up(string name)
    {
        await using var endpoint = await EndpointClient.OpenAsync(name, Fault.LateRequest);
        using var giveUp = new CancellationTokenSource();
        var answer = endpoint.SendAsync(giveUp.Token);
        await endpoint.Clock.NextWaitAsync();

        await giveUp.CancelAsync();
        await Assert.ThrowsAnyAsync<Exception>(() => answer);
        var delay = await endpoint.Clock.NextWaitAsync();
        Assert.Equal(0, await endpoint.CountOrdersAsync());
        endpoint.Rig.Clock.Advance(delay);

        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (await endpoint.CountOrdersAsync() == 0)
        {
            patience.Token.ThrowIfCancellationRequested();
        }
    }

    [Theory]
    [MemberData(nameof(OrderEndpoints))]
    public async Task A_late_request_is_answered_if_its_client_never_gives_up(string name)
    {
        await using var endpoint = await EndpointClient.OpenAsync(name, Fault.LateRequest);
        var answer = endpoint.SendAsync(Cancellation);

        await endpoint.Clock.PassNextWaitAsync();
        await endpoint.Clock.PassNextWaitAsync();

        Assert.Equal((200, 1), (await answer, await endpoint.CountOrdersAsync()));
    }

    [Theory]
    [MemberData(nameof(OrderEndpoints))]
    public async Task A_request_that_is_held_back_ends_with_the_server_and_never_runs(string name)
    {
        await using var endpoint = await EndpointClient.OpenAsync(name, Fault.LateRequest);
        var answer = endpoint.SendAsync(Cancellation);
        await endpoint.Clock.NextWaitAsync();

        await endpoint.Rig.Server.DisposeAsync();
        endpoint.Rig.Inner.Pass(60);

        await Task.WhenAny(answer);
        endpoint.Rig.Server.Hyperliquid.Operate(exchange => Assert.All(exchange.State.Registry.Accounts, account => Assert.Empty(account.Orders.Open)));
        endpoint.Rig.Server.Dydx.Operate(node => Assert.All(node.Accounts.All, account => Assert.Equal(0UL, node.Accounts.GuardInMempool(account).Sequence)));
    }

    [Fact]
    public async Task The_gateway_holds_a_bounded_number_of_requests_and_turns_away_the_rest()
    {
        var faults = new FaultPlan(seed: 1);
        faults.Arm(Fault.LostRequest, 1);
        var gateway = new FaultyGateway(faults, new Microsoft.Extensions.Time.Testing.FakeTimeProvider());
        var held = Enumerable.Range(0, ServerLimits.HeldRequests).Select(_ => gateway.CarryAsync(() => Assert.Fail("It ran."), Cancellation)).ToList();

        Assert.Equal(Delivery.ServerError, await gateway.CarryAsync(() => Assert.Fail("It ran."), Cancellation));
        await gateway.DisposeAsync();
        Assert.All(await Task.WhenAll(held), delivery => Assert.Equal(Delivery.Nothing, delivery));
    }
}
