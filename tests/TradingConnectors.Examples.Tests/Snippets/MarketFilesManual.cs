using System.Globalization;
using TradingConnectors;
using TradingConnectors.Backtesting;

namespace Snippets;

internal static class MarketFilesManual
{
    public static MarketDataSource Open()
    {
        var data = MarketFiles.Open(["data/2025-12", "data/funding.csv"], new MarketFileOptions { TradingPairs = ["ETH-USD"] });

        foreach (var market in data.DescribeMarkets())
        {
            Console.WriteLine(market);  // ETH-USD has a price tick of 0.1 and an amount step of 0.0001, both inferred from the start of the data.
        }

        return data;
    }

    public static MarketDataSource Merge()
    {
        var data = MarketDataSource.Merge(MarketFiles.Open("data/books"), new MyTrades("data/trades.txt"));
        return data;
    }
}

internal sealed class MyTrades(string path) : MarketDataSource
{
    public override string Name => path;

    public override IEnumerable<MarketEvent> Read() =>
        File.ReadLines(path).Select(line => line.Split(' ')).Select(cells => new TradeEvent
        {
            TradingPair = "ETH-USD",
            ExchangeTime = DateTimeOffset.FromUnixTimeMilliseconds(long.Parse(cells[0], CultureInfo.InvariantCulture)),
            Side = cells[1] == "B" ? Side.Buy : Side.Sell,
            Price = decimal.Parse(cells[2], CultureInfo.InvariantCulture),
            Amount = decimal.Parse(cells[3], CultureInfo.InvariantCulture),
        });
}
