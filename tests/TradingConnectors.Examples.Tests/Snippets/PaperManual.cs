using TradingConnectors;
using TradingConnectors.Backtesting;
using TradingConnectors.Hyperliquid;

namespace Snippets;

internal static class PaperManual
{
    public static async Task TradeAsync()
    {
        var live = new HyperliquidVenue(new HyperliquidOptions { Access = AccountAccess.MarketDataOnly });
        await using var connector = new Connector(PaperTrading.CreateVenue(live));
        await connector.StartAsync();

        connector.Buy("ETH-USD", amount: 0.1m);
    }

    public static SimulatedVenueOptions Options()
    {
        var options = SimulatedVenueOptions.Hyperliquid();
        options.StartingBalance = 5_000;
        options.EntryLatency = TimeSpan.FromMilliseconds(350);
        return options;
    }
}
