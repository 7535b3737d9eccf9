using TradingConnectors.Backtesting.Tests.Data;

namespace TradingConnectors.Backtesting.Tests.Running;

/// <summary>Backtests on made-up data, and a strategy that trades in them.</summary>
internal static class Runs
{
    public const string Pair = "BTC-USD";

    public static readonly DateTimeOffset Origin = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static SyntheticMarket Market(int minutes) => new() { Duration = TimeSpan.FromMinutes(minutes) };

    public static Backtest OfMinutes(int minutes) => new(Market(minutes), new SimulatedVenueOptions());

    /// <summary>Hourly candles whose closes count up from 100.</summary>
    public static MarketDataSource Candles(int count) => new ListedSource(Enumerable.Range(0, count).Select(hour => new CandleEvent
    {
        TradingPair = Pair,
        ExchangeTime = Origin.AddHours(hour + 1),
        Candle = new Candle { TradingPair = Pair, OpenTime = Origin.AddHours(hour), Interval = TimeSpan.FromHours(1), Open = 99 + hour, High = 101 + hour, Low = 98 + hour, Close = 100 + hour, Volume = 1_000 },
    }));

    public static async Task<List<ConnectorEvent>> EventsAsync(Backtest backtest, Strategy strategy)
    {
        List<ConnectorEvent> events = [];
        await (backtest with { OnEvent = events.Add }).RunAsync(strategy, Token);
        return events;
    }
}

/// <summary>Quotes both sides of each connector anew every five seconds, so far from the mid price.</summary>
internal sealed class Requoter(decimal distance) : Strategy
{
    protected override void OnStart()
    {
        foreach (var connector in Connectors)
        {
            connector.WatchOrderBook(Runs.Pair);
            Every(TimeSpan.FromSeconds(5), () => Quote(connector));
        }
    }

    private void Quote(StrategyConnector connector)
    {
        connector.CancelAll();
        if (connector.GetOrderBook(Runs.Pair)?.MidPrice is { } mid)
        {
            connector.Buy(Runs.Pair, 0.01m, mid - distance);
            connector.Sell(Runs.Pair, 0.01m, mid + distance);
        }
    }
}
