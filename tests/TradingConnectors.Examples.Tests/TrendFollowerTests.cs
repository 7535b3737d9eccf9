using TradingConnectors.Strategies.Testing;
using Trend;

namespace TradingConnectors.Examples.Tests;

public sealed class TrendFollowerTests : IDisposable
{
    private const string Pair = "ETH-USD";

    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);
    private static readonly decimal[] Rising = [1910, 1920, 1930, 1940, 1950, 1960, 1970, 1980, 1990, 2000];

    private readonly StrategyHarness<TrendFollower> _test;
    private string _pair = Pair;

    public TrendFollowerTests() => _test = new(() => new TrendFollower(_pair));

    private int Orders => _test.Events.OfType<OrderCreated>().Count();

    public void Dispose() => _test.Dispose();

    [Fact]
    public void It_trades_on_the_history_at_once_holds_through_the_trend_and_turns_with_it()
    {
        _test.SetCandles(Pair, Minute, Rising);
        _test.Start();
        Assert.Equal(0.5m, _test.GetPosition(Pair));

        _test.PlayCandles(Pair, Minute, [2100, 2500]);
        Assert.Equal(1, Orders);

        _test.PlayCandles(Pair, Minute, [1250]);
        Assert.Equal((-0.8m, 2, "The trend is down, so the target is -0.8 ETH-USD."), (_test.GetPosition(Pair), Orders, _test.Strategy.Status));
    }

    [Fact]
    public void Without_enough_candles_it_waits_and_leaves_the_position_alone()
    {
        _test.SetCandles(Pair, Minute, Rising[^3..]);
        _test.Exchange.Place("local", new OrderRequest { TradingPair = Pair, Side = Side.Buy, Type = OrderType.Market, Amount = 1 });
        _test.RunUntilIdle();

        _test.Start();
        _test.Advance(Minute);

        Assert.Equal((1, "Waiting for a trend."), (_test.GetPosition(Pair), _test.Strategy.Status));
    }

    [Fact]
    public void After_a_crash_it_keeps_its_target_and_does_not_buy_again()
    {
        _test.SetCandles(Pair, Minute, Rising);
        _test.Start();
        _test.Crash();
        _test.PlayCandles(Pair, Minute, [2500, 4000]);

        _test.Start();
        _test.Advance(Minute);

        Assert.Equal((0.5m, 1), (_test.GetPosition(Pair), Orders));
    }

    [Fact]
    public void An_order_that_fails_is_tried_again_before_the_next_candle()
    {
        _test.SetCandles(Pair, Minute, Rising);
        _test.Start();
        _ = _test.Connector.Risk.HaltAsync();
        _test.PlayCandles(Pair, Minute, [1250]);
        Assert.Equal(0.5m, _test.GetPosition(Pair));

        _test.Connector.Risk.Resume();
        _test.Advance(TimeSpan.FromSeconds(10));

        Assert.Equal(-0.8m, _test.GetPosition(Pair));
    }

    [Fact]
    public void Restarted_on_another_pair_it_does_not_take_over_the_old_target()
    {
        _test.SetCandles(Pair, Minute, Rising);
        _test.Start();
        _test.Stop();

        _pair = "BTC-USD";
        _test.Start();
        _test.Advance(Minute);

        Assert.Equal((0, 0.5m), (_test.GetPosition("BTC-USD"), _test.GetPosition(Pair)));
    }
}
