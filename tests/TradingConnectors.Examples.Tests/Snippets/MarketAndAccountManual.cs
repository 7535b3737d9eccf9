using TradingConnectors;

namespace Snippets;

internal static class MarketAndAccountManual
{
    public static async Task PrintCandlesAsync(Connector connector, TextWriter output, CancellationToken cancellationToken)
    {
        await foreach (Candle candle in connector.MarketData.WatchCandlesAsync("ETH-USD", TimeSpan.FromMinutes(5), history: 100, cancellationToken))
        {
            output.WriteLine($"{candle.OpenTime:u} closed at {candle.Close} on a volume of {candle.Volume}");
        }
    }

    public static async Task PrintFundingAsync(Connector connector, TextWriter output, CancellationToken cancellationToken)
    {
        DateTimeOffset now = connector.Clock.GetUtcNow();
        IReadOnlyList<HistoricalFundingRate> week = await connector.MarketData.GetFundingRatesAsync("ETH-USD", now.AddDays(-7), now, cancellationToken);
        MarketPrices prices = await connector.WatchPricesAsync("ETH-USD", cancellationToken);
        output.WriteLine($"Longs paid {week.Sum(paid => paid.Rate):P3} in a week. Next is {prices.FundingRate:P4} at {prices.NextFundingTime:u}.");
    }

    public static async Task<decimal?> QuoteAsync(Connector connector, CancellationToken cancellationToken)
    {
        OrderBook book = await connector.WatchOrderBookAsync("ETH-USD", cancellationToken);
        decimal? average = book.AveragePriceFor(Side.Buy, 2m);
        return average;
    }

    public static async Task PrintSummaryAsync(Connector connector, TextWriter output)
    {
        AccountSummary summary = await connector.Account.GetSummaryAsync();
        output.WriteLine($"Equity {summary.Equity}, of which {summary.MarginUsed} is margin, at {summary.Timestamp:u}");
        foreach (PositionSummary position in summary.Positions)
        {
            output.WriteLine($"{position.Amount} {position.TradingPair}: {position.UnrealizedProfit} unrealized, liquidated at {position.LiquidationPrice}");
        }
    }

    public static async Task BuyAsync(Connector connector)
    {
        BuyingPower power = await connector.Account.GetBuyingPowerAsync("ETH-USD");
        connector.Buy("ETH-USD", power.MaxBuyAmount / 100);
    }

    public static async Task CloseAsync(Connector connector, TextWriter output, CancellationToken cancellationToken)
    {
        var options = new ClosePositionOptions { MaxSlippage = 0.005m, Timeout = TimeSpan.FromSeconds(20), Tag = "exit" };
        ClosePositionResult result = await connector.ClosePositionAsync("ETH-USD", options, cancellationToken);
        output.WriteLine(result.IsFlat ? "Flat." : result.Message);
    }

    public static async Task CloseAllAsync(Connector connector, TextWriter output)
    {
        await connector.Risk.ReduceOnlyAsync();
        foreach (Position position in connector.Positions)
        {
            ClosePositionResult result = await connector.ClosePositionAsync(position.TradingPair);
            if (!result.IsFlat)
            {
                output.WriteLine(result.Message);
            }
        }
    }

    public static void RequireStops(Connector connector)
    {
        if (!connector.Capabilities.SupportsTriggerOrders)
        {
            throw new InvalidOperationException("This strategy needs stop-losses that the exchange holds.");
        }
    }
}
