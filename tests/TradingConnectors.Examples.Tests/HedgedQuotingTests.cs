using HedgedMaker;
using TradingConnectors.Strategies.Testing;

namespace TradingConnectors.Examples.Tests;

public sealed class HedgedQuotingTests : IDisposable
{
    private const string Pair = "ETH-USD";

    private readonly StrategyHarness<HedgedQuoting> _test = new(() => new HedgedQuoting(Pair), new() { Connectors = ["maker", "hedge"] });

    public HedgedQuotingTests() => _test.Start();

    private (decimal Maker, decimal Hedge) Positions => (_test.GetPosition(Pair), _test.Exchange.GetPosition("hedge", Pair).Amount);

    public void Dispose() => _test.Dispose();

    [Fact]
    public void A_quote_that_fills_while_the_program_is_down_is_hedged_once_after_the_restart()
    {
        _test.Crash();
        _test.SetPrice(Pair, 2_990);
        Assert.Equal((0.166m, 0), Positions);

        _test.Start();
        _test.Stop();

        Assert.Equal(((0.166m, -0.166m), true), (Positions, _test.Strategy.EndedHedged));
    }

    [Fact]
    public void While_it_cannot_hedge_it_stops_quoting_and_its_stop_fails()
    {
        _ = _test.Connectors[1].Risk.HaltAsync();

        _test.SetPrice(Pair, 2_990);
        _test.Advance(TimeSpan.FromSeconds(10));

        Assert.Empty(_test.Connector.OpenOrders);
        Assert.Throws<StrategyException>(_test.Stop);
        Assert.Equal(((0.166m, 0), false), (Positions, _test.Strategy.EndedHedged));
    }
}
