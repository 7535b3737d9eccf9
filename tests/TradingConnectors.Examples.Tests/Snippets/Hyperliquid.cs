using TradingConnectors;
using TradingConnectors.Hyperliquid;

namespace Snippets;

// Compiled only: running these would contact the testnet.
internal static class Hyperliquid
{
    public static async Task PlaceFirstOrderAsync()
    {
        var venue = new HyperliquidVenue(new HyperliquidOptions
        {
            Network = HyperliquidNetwork.Testnet,
            PrivateKey = Environment.GetEnvironmentVariable("HYPERLIQUID_PRIVATE_KEY"),
            AccountAddress = Environment.GetEnvironmentVariable("HYPERLIQUID_ACCOUNT_ADDRESS"),
        });
        await using var connector = new Connector(venue, new ConnectorOptions { KeepProtectiveOrdersOnStop = true });
        await connector.StartAsync();

        InFlightOrder order = await connector.WaitForEndAsync(connector.Buy("BTC-USD", 0.001m));
        Console.WriteLine($"{order.State}: {order.ExecutedAmount} at {order.AveragePrice} {order.EndMessage}");
    }

    public static async Task WatchAsync(string address)
    {
        var venue = new HyperliquidVenue(new HyperliquidOptions { Access = AccountAccess.WatchOnly, AccountAddress = address });
        await using var connector = new Connector(venue);
        await connector.StartAsync();

        AccountSummary account = await connector.Account.GetSummaryAsync();
        Console.WriteLine($"{account.Equity} {account.Asset} in {account.Positions.Count} positions");
    }

    public static async Task ChangeMarginAsync(HyperliquidVenue venue, CancellationToken cancellationToken)
    {
        await venue.SetLeverageAsync("ETH-USD", leverage: 5, MarginMode.Isolated, cancellationToken);
        await venue.ChangeIsolatedMarginAsync("ETH-USD", amount: 250m, cancellationToken);
    }
}
