using TradingConnectors;
using TradingConnectors.Backtesting;

namespace Snippets;

internal static class BacktestManual
{
    public static async Task RunAsync()
    {
        var backtest = new Backtest(new SyntheticMarket(), SimulatedVenueOptions.Hyperliquid());
        var result = await backtest.RunAsync(new Crossover("BTC-USD", fast: 5, slow: 20));
        Console.WriteLine(result.Report);
    }

    public static async Task OnFilesAsync()
    {
        var exchange = SimulatedVenueOptions.Hyperliquid();
        exchange.StartingBalance = 5_000;
        var backtest = new Backtest(MarketFiles.Open("data/btc"), exchange) { WarmUp = TimeSpan.FromHours(1) };

        var result = await backtest.RunAsync(new Crossover("BTC-USD", fast: 5, slow: 20));
        await File.WriteAllTextAsync("report.html", result.Report.ToHtml());
    }

    public static async Task<BacktestResult> WithFunctionAsync(Backtest backtest)
    {
        var result = await backtest.RunAsync(async session =>
        {
            while (true)
            {
                session.Connector.Buy("BTC-USD", 0.001m);
                await Task.Delay(TimeSpan.FromHours(1), session.Clock, session.Stopping);
            }
        });
        return result;
    }

    public static Backtest TwoVenues()
    {
        var backtest = new Backtest
        {
            Venues =
            [
                new() { Data = MarketFiles.Open("data/dydx"), Exchange = SimulatedVenueOptions.Dydx() },
                new()
                {
                    Data = MarketFiles.Open("data/hyperliquid"),
                    Exchange = SimulatedVenueOptions.Hyperliquid(),
                    ConfigureConnector = options => options.Risk.MaxOrderNotional = 2_500,
                },
            ],
        };
        return backtest;
    }

    public static async Task SweepAsync()
    {
        var backtest = new Backtest(new SyntheticMarket(), SimulatedVenueOptions.Hyperliquid());
        var sweep = new Sweep<(int Fast, int Slow)>(backtest, set => new Crossover("BTC-USD", set.Fast, set.Slow))
        {
            TestStart = new DateTimeOffset(2000, 1, 1, 4, 0, 0, TimeSpan.Zero),
        };
        Console.WriteLine(await sweep.RunAsync([(3, 10), (5, 20), (10, 40)]));
    }
}

internal sealed class Crossover(string pair, int fast, int slow) : Strategy
{
    protected override void OnStart() => Connector.WatchCandles(pair, TimeSpan.FromMinutes(1), history: 100);

    protected override void OnCandle(CandleSeries candles)
    {
        var held = Connector.GetPosition(pair).Amount;
        if (candles.Ema(fast) > candles.Ema(slow) && held == 0)
        {
            Connector.Buy(pair, 0.01m);
        }
        else if (candles.Ema(fast) < candles.Ema(slow) && held > 0)
        {
            Connector.Sell(pair, held);
        }
    }
}
