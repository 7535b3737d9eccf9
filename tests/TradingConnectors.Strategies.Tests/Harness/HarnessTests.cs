using TradingConnectors.Local;
using static TradingConnectors.Strategies.Tests.Probe;

namespace TradingConnectors.Strategies.Tests;

public sealed class HarnessTests
{
    [Fact]
    public void The_same_calls_give_the_same_events_byte_for_byte_also_under_faults_and_across_a_crash()
    {
        var first = Play();

        Assert.Contains(first, line => line.Contains("ORDER_FILLED", StringComparison.Ordinal));
        Assert.Equal(first, Play());

        static List<string> Play()
        {
            var faults = new FaultPlan(seed: 1);
            faults.Use(FaultProfile.Harsh);
            using var test = new StrategyHarness<Probe>(() => new() { Starting = p => p.Repeat(TimeSpan.FromSeconds(1), () => p.Main.Buy(Eth, 0.1m)) }, new() { Faults = faults });
            test.Start();
            test.Advance(TimeSpan.FromSeconds(20));
            test.Crash();
            test.Start();
            test.Stop();
            return [.. test.Events.Select(e => e.ToJson())];
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(300)]
    public void Each_played_price_closes_one_candle_whatever_the_strategy_trades(int seconds)
    {
        var interval = TimeSpan.FromSeconds(seconds);
        using var test = new StrategyHarness<Probe>(() => new() { Starting = p => p.Main.WatchCandles(Eth, interval, 1), Candle = (p, _) => p.Main.Buy(Eth, 1) });
        test.Start();

        test.PlayCandles(Eth, interval, [3_010, 2_990, 3_020]);

        Assert.Equal(["3010", "2990", "3020"], test.Strategy.Candles);
        Assert.Equal([3_010.1m, 2_990.1m, 3_020.1m], test.Events.OfType<OrderFilled>().Select(fill => fill.Price));
    }

    [Fact]
    public void The_options_reach_the_exchange_and_the_connector()
    {
        var options = new StrategyHarnessOptions
        {
            StartTime = new(2030, 5, 6, 7, 8, 9, TimeSpan.Zero),
            ConfigureExchange = exchange => exchange.TakerFeeRate = 0,
            ConfigureConnector = connector => connector.Risk.MaxOrderNotional = 5_000,
        };
        using var test = new StrategyHarness<Probe>(() => new() { Starting = p => _ = (p.Main.Buy(Eth, 1), p.Main.Buy(Eth, 2)) }, options);
        Assert.Equal(options.StartTime, test.Now);

        test.Start();

        Assert.Equal((1m, 0m), (test.GetPosition(Eth), test.Events.OfType<OrderFilled>().Single().Fee));
    }

    [Fact]
    public void The_market_moves_freely_under_the_exchanges_rate_limits_and_never_trades_with_itself()
    {
        var options = new StrategyHarnessOptions { ConfigureExchange = exchange => exchange.RateLimits = exchange.EquityTiers = true };
        using var test = new StrategyHarness<Probe>(() => new(), options);

        foreach (var price in Enumerable.Range(0, 200).Select(move => 3_000m + (move % 2 * 10)))
        {
            test.SetPrice(Eth, price);
            Assert.Equal(price, test.Exchange.GetOrderBook(Eth).MidPrice);
        }
    }

    [Fact]
    public void A_strategy_that_never_comes_to_rest_fails_the_test_and_does_not_hang_it()
    {
        using var test = new StrategyHarness<Spinner>(() => new());

        Assert.Contains("never comes to rest", Assert.Throws<InvalidOperationException>(test.Start).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Calls_in_the_wrong_order_say_what_comes_first()
    {
        using var test = new StrategyHarness<Probe>(() => new());
        Assert.Contains("call Start first", Assert.Throws<InvalidOperationException>(() => test.Strategy).Message, StringComparison.Ordinal);
        test.Start();

        Assert.Contains("call Stop or Crash first", Assert.Throws<InvalidOperationException>(test.Start).Message, StringComparison.Ordinal);
        Assert.Contains("before Start", Assert.Throws<InvalidOperationException>(() => test.SetCandles(Eth, Minute, [1])).Message, StringComparison.Ordinal);
        Assert.Contains("ETH-EUR", Assert.Throws<ArgumentException>(() => test.SetPrice("ETH-EUR", 1)).Message, StringComparison.Ordinal);
    }

    private sealed class Spinner : Strategy
    {
        protected override void OnStart() => At(Now, OnStart);
    }
}
