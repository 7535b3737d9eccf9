using Microsoft.Extensions.Time.Testing;
using TradingConnectors;
using TradingConnectors.Local;

namespace Snippets;

internal static class LocalCandlesManual
{
    public static async Task<IReadOnlyList<Candle>> ShapeAsync()
    {
        var clock = new FakeTimeProvider();
        await using var exchange = new LocalExchange(new LocalExchangeOptions { TimeProvider = clock, ManualBlocks = true, SimulatedMarket = false });

        exchange.SetCandles("ETH-USD", TimeSpan.FromMinutes(1), [3_000m, 3_010m, 3_025m]);

        exchange.AddTrade("ETH-USD", Side.Buy, price: 3_040m, amount: 2m);
        await exchange.StepAsync();
        clock.Advance(TimeSpan.FromMinutes(1));
        await exchange.StepAsync(); // the first block of the next minute closes the candle at 3,040

        await using var connector = new Connector(exchange.MarketDataVenue());
        await connector.StartAsync();
        return await connector.MarketData.GetCandlesAsync("ETH-USD", TimeSpan.FromMinutes(1), count: 10);
    }
}
