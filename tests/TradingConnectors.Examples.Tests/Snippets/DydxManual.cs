using TradingConnectors;
using TradingConnectors.Dydx;
using TradingConnectors.Sandbox;

namespace Snippets;

internal static class DydxManual
{
    // Compiled only: running it would contact the testnet.
    public static async Task FirstOrderAsync()
    {
        var venue = new DydxVenue(new DydxOptions
        {
            Network = DydxNetwork.Testnet,
            Mnemonic = Environment.GetEnvironmentVariable("DYDX_MNEMONIC"),
        });
        await using var connector = new Connector(venue, new ConnectorOptions { KeepProtectiveOrdersOnStop = true });
        await connector.StartAsync();

        InFlightOrder order = await connector.WaitForEndAsync(connector.Buy("ETH-USD", 0.01m));
        Console.WriteLine($"{venue.Address} {order.State}: {order.ExecutedAmount} at {order.AveragePrice} {order.EndMessage}");
    }

    public static DydxOptions OptionsFor(SandboxServer sandbox)
    {
        var options = new DydxOptions
        {
            Network = DydxNetwork.Local,
            Mnemonic = sandbox.Dydx.Accounts[0].Mnemonic,
            GrpcUrl = sandbox.Dydx.GrpcUrl,
            IndexerUrl = sandbox.Dydx.IndexerUrl,
        };
        return options;
    }
}
