using Microsoft.Extensions.Time.Testing;

namespace TradingConnectors.Local.Tests;

public sealed class SteppedFaultTests
{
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
