using System.Diagnostics;
using TradingConnectors.Backtesting;

namespace TradingConnectors.Benchmarks.Backtests;

/// <summary>The time and the live heap of a backtest on ten times the data, over those on the shorter data; and its market events a second.</summary>
internal sealed class BacktestGrowthCase : BenchmarkCase
{
    private static readonly Target TimeGrowth = Target.AtMost("backtest_time_growth", 12);
    private static readonly Target MemoryGrowth = Target.AtMost("backtest_memory_growth", 1.1);
    private static readonly Target Size = Target.Unbounded("backtest_megabytes");
    private static readonly Target Rate = Target.Unbounded("backtest_events_per_second");

    public override IReadOnlyList<Target> Targets => [TimeGrowth, MemoryGrowth, Size, Rate];

    public override async Task RunAsync(Bench bench)
    {
        // The shorter run has enough orders and fills to fill what the connector and the exchange remember of them.
        var duration = TimeSpan.FromMinutes(bench.Size(12 * 60, quick: 1));
        var (shorter, longer) = (Timed("A market event of a backtest", duration), Timed("The same with ten times the data", duration * 10));
        await bench.InterleaveAsync(rounds: 3, shorter, longer);
        bench.Record(TimeGrowth, 10 * longer.Timing.MeanOver(shorter.Timing));
        bench.Record(Rate, longer.Timing.PerSecond);

        var early = await LiveBytesAtEndAsync(duration);
        var late = await LiveBytesAtEndAsync(duration * 10);
        bench.Record(MemoryGrowth, late / early);
        bench.Record(Size, late / 1e6);
    }

    private static Contender Timed(string name, TimeSpan duration) => new(name, async round =>
    {
        var started = Stopwatch.GetTimestamp();
        var result = await PlayAsync(duration, atEnd: () => { });
        round.Add((int)result.MarketEvents, Stopwatch.GetElapsedTime(started).TotalNanoseconds);
    });

    private static async Task<double> LiveBytesAtEndAsync(TimeSpan duration)
    {
        // What earlier cases left behind would flatter the ratio.
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var after = before;
        await PlayAsync(duration, atEnd: () => after = GC.GetTotalMemory(forceFullCollection: true));
        return after - before;
    }

    private static async Task<BacktestResult> PlayAsync(TimeSpan duration, Action atEnd)
    {
        var market = new SyntheticMarket { Duration = duration };
        var result = await new Backtest(market, new SimulatedVenueOptions()).RunAsync(new BusyQuoter(market.TradingPair, atEnd));
        Check.That(result.Report.Summary.End - result.Report.Summary.Start >= duration, "The backtest ended before its data.");
        Check.That(result.Report.Summary.Fills > 0, "The backtest had no fills.");
        Check.Equal(0, result.FinalStates[0].OpenOrders.Count, "The number of orders that are left");
        return result;
    }

    /// <summary>Reads every book, and every second replaces a quote at the best price of each side.</summary>
    private sealed class BusyQuoter(string pair, Action atEnd) : Strategy
    {
        private const decimal Amount = 0.001m;

        private OrderBook? _book;

        protected override void OnStart()
        {
            Connector.WatchOrderBook(pair);
            Every(TimeSpan.FromSeconds(1), Requote);
        }

        protected override void OnOrderBook(OrderBook book) => _book = book;

        protected override void OnStop() => atEnd();

        private void Requote()
        {
            Connector.CancelAll();
            if (_book is { BestBid: { } bid, BestAsk: { } ask })
            {
                Connector.Buy(pair, Amount, bid);
                Connector.Sell(pair, Amount, ask);
            }
        }
    }
}
