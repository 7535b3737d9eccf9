using TradingConnectors;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Local;
using TradingConnectors.Sandbox;

namespace Snippets;

internal static class SandboxManual
{
    public static async Task<InFlightOrder> TradeAsync()
    {
        await using var sandbox = await SandboxServer.StartAsync();
        await using var connector = new Connector(new HyperliquidVenue(new HyperliquidOptions
        {
            Url = sandbox.Hyperliquid.Url,
            PrivateKey = sandbox.Hyperliquid.Accounts[0].PrivateKey,
        }));
        await connector.StartAsync();

        ClientOrderId id = connector.Buy("ETH-USD", amount: 0.5m, price: 2_900m);
        sandbox.SetPrice("ETH-USD", 2_850m);
        InFlightOrder order = await connector.WaitForEndAsync(id);
        return order;
    }

    public static async Task<(InFlightOrder Order, long Fired)> BreakAsync(SandboxServer sandbox, Connector connector)
    {
        sandbox.Faults.Arm(Fault.RepeatedMessage, rate: 1);
        sandbox.Faults.ArmOnce(Fault.ServerErrorAfter);
        InFlightOrder order = await connector.WaitForEndAsync(connector.Buy("ETH-USD", amount: 0.5m, price: 3_100m));

        long fired = sandbox.Faults.TimesFired(Fault.ServerErrorAfter); // 1
        return (order, fired);
    }

    public static async Task<int> ConfigureAsync()
    {
        var options = new SandboxOptions
        {
            SimulatedMarket = false,
            Accounts = [new() { Balance = 500m, ApiWallets = 1 }, new()],
            Hyperliquid = { RequestAllowance = 20 },
        };
        options.Markets.Add(new() { TradingPair = "HYPE/USDC", Price = 30m, SizeDecimals = 2 });
        await using var sandbox = await SandboxServer.StartAsync(options);
        return sandbox.Hyperliquid.Accounts[0].ApiWallets.Count;
    }
}
