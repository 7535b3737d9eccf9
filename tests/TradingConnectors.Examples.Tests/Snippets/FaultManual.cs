using TradingConnectors;
using TradingConnectors.Local;

namespace Snippets;

internal static class FaultManual
{
    public static async Task<(decimal Position, long Fired)> SurviveAnErrorAsync()
    {
        var faults = new FaultPlan(seed: 1);
        await using var exchange = new LocalExchange();
        await using var connector = new Connector(exchange.Venue("alice", faults));
        await connector.StartAsync();

        faults.ArmOnce(Fault.ServerErrorAfter);
        await connector.WaitForEndAsync(connector.Buy("ETH-USD", 1m, 3_100m));

        decimal position = exchange.GetPosition("alice", "ETH-USD").Amount; // 1, not 2
        long fired = faults.TimesFired(Fault.ServerErrorAfter); // 1

        return (position, fired);
    }
}
