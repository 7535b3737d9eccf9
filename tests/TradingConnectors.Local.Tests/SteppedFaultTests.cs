using Microsoft.Extensions.Time.Testing;

namespace TradingConnectors.Local.Tests;

public sealed class SteppedFaultTests
{
    [Fact]
    public async Task A_step_waits_until_the_connector_has_caught_up_after_a_reconnect()
    {
        var faults = new FaultPlan(seed: 1);
        var clock = new FakeTimeProvider();
        await using var exchange = new LocalExchange(new() { TimeProvider = clock, ManualBlocks = true, SimulatedMarket = false });
        await using var connector = new Connector(exchange.Venue("alice", faults));
        await connector.StartAsync(TestContext.Current.CancellationToken);

        for (var bought = 1; bought <= 50; bought++)
        {
            faults.ArmOnce(Fault.CutStream);
            exchange.Place("bob", Requests.Ask(0.1m, 60_000));
            exchange.Place("alice", Requests.Immediate(Requests.Bid(0.1m, 60_000)));
            await exchange.StepAsync();
            Assert.False(connector.IsReady);

            clock.Advance(TimeSpan.FromSeconds(5));
            await exchange.StepAsync();

            Assert.Equal((true, bought * 0.1m), (connector.IsReady, connector.GetPosition(Requests.Btc).Amount));
        }
    }

    [Theory]
    [InlineData(Fault.LostRequest)]
    [InlineData(Fault.LostReply)]
    [InlineData(Fault.ServerErrorBefore)]
    public async Task A_step_does_not_wait_for_a_catch_up_that_needs_the_clock(Fault fault)
    {
        var faults = new FaultPlan(seed: 1);
        var clock = new FakeTimeProvider();
        await using var exchange = new LocalExchange(new() { TimeProvider = clock, ManualBlocks = true, SimulatedMarket = false });
        var connector = new Connector(exchange.Venue("alice", faults));
        await connector.StartAsync(TestContext.Current.CancellationToken);
        faults.ArmOnce(Fault.CutStream);
        exchange.SetBalance("alice", 1);
        faults.Arm(fault, 1);

        clock.Advance(TimeSpan.FromSeconds(5));
        await exchange.StepAsync().WaitAsync(TimeSpan.FromMinutes(1), TestContext.Current.CancellationToken);

        Assert.Equal((2, false), (exchange.Height, connector.IsReady));
        Assert.NotEqual(0, faults.TimesFired(fault));
        await connector.StopAsync(new CancellationToken(canceled: true));
    }

    [Fact]
    public async Task A_step_does_not_wait_for_a_lost_request_and_ignores_a_halt()
    {
        var faults = new FaultPlan(seed: 1);
        await using var exchange = new LocalExchange(new() { TimeProvider = new FakeTimeProvider(), ManualBlocks = true });
        var connector = new Connector(exchange.Venue("alice", faults));
        await connector.StartAsync(TestContext.Current.CancellationToken);
        faults.Arm(Fault.LostRequest, 1);
        faults.Arm(Fault.HaltedChain, 1);

        var id = connector.Buy("ETH-USD", 1m, 3_000m);
        await exchange.StepAsync();

        Assert.Equal((2, OrderState.PendingSubmit), (exchange.Height, connector.GetOrder(id)!.State));
        Assert.Single(await connector.StopAsync(new CancellationToken(canceled: true)));
    }
}
