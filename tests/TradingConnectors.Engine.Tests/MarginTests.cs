using System.Numerics;
using static TradingConnectors.Engine.Tests.TestChain;

namespace TradingConnectors.Engine.Tests;

public class MarginTests
{
    // At the oracle price of 100, each quantum needs 10 of initial margin and 5 of maintenance margin.
    [Theory]
    [InlineData(100, 0, 10, -1_000, true)] // exactly the initial margin
    [InlineData(99, 0, 10, -1_000, false)]
    [InlineData(100, 0, -10, 1_000, true)]
    [InlineData(-940, 10, 1, -1, true)] // short of margin before, but not after
    [InlineData(-940, 10, 1, -60, false)] // better collateral per margin, but more margin
    [InlineData(-940, 10, -5, 470, true)] // half the margin, half the collateral
    [InlineData(-940, 10, -5, 469, false)]
    [InlineData(-940, 10, -20, 2_000, true)] // a flip to the same size
    [InlineData(-1_100, 10, -10, 1_050, false)] // closing with a debt left
    [InlineData(-100, 0, 0, 1, true)] // no margin before or after, and the debt shrinks
    [InlineData(-100, 0, 0, 0, false)]
    public void A_change_passes_if_it_leaves_the_initial_margin_or_makes_nothing_worse(long usdc, long position, long bought, long received, bool passes)
    {
        var market = new Market(TestChain.Market, new(OptionalEvents.None));
        var holdings = new Holdings();
        holdings.Apply(new(market, position, usdc));

        Assert.Equal(passes, holdings.CanAfford(new(market, bought, received)));
    }

    [Fact]
    public void Position_value_rounds_toward_zero_and_both_margins_round_up()
    {
        var holdings = new Holdings();
        holdings.Apply(new(new(TestChain.Market with { PriceExponent = -3 }, new(OptionalEvents.None)), -219, 0));

        Assert.Equal(new Risk(-21, 3, 2), holdings.GetRisk());
    }

    [Fact]
    public void Charges_round_up_and_rebates_round_down()
    {
        var chain = new TestChain(fees: new(-110, 500));
        chain.Place(Buy("alice", 155, 100), Sell("bob", 155, 100));

        chain.Commit();

        Assert.Equal(Rich - 15_500 + 1, chain.Engine.GetUsdc(Account("alice")));
        Assert.Equal(Rich + 15_500 - 8, chain.Engine.GetUsdc(Account("bob")));
        Assert.Equal(7, chain.Engine.FeesCollected);
    }

    [Fact]
    public void A_taker_that_runs_out_of_collateral_keeps_its_fills_and_does_not_rest()
    {
        var chain = new TestChain();
        chain.Engine.Deposit(Account("dave"), 500);
        var bid = Buy("dave", 100, 100);

        chain.Place(Sell("alice", 50, 100), Sell("bob", 50, 100), bid);

        Assert.Equal(new(50), Assert.Single(chain.Matches).Size);
        Assert.Equal([RemovalReason.Undercollateralized], chain.RemovalsOf(bid));
        Assert.Equal([(100, 50)], chain.Levels(OrderSide.Sell));
    }

    [Fact]
    public void Both_sides_can_fail_on_one_fill()
    {
        var chain = new TestChain();

        chain.Place(Sell("dave", 50, 100), Buy("erin", 50, 100));

        Assert.Equal(2, chain.Events.Count(each => each is OrderRemoved { Reason: RemovalReason.Undercollateralized }));
        Assert.Empty(chain.Matches);
    }

    [Fact]
    public void A_new_oracle_price_counts_from_the_block_that_writes_it()
    {
        var chain = new TestChain();
        chain.Place(Buy("alice", 50, 100), Sell("bob", 50, 100));
        chain.Commit();

        chain.Engine.SetOraclePrice(TestChain.Market.Id, 120);
        Assert.Equal(Rich, chain.Engine.GetRisk(Account("alice")).NetCollateral);

        chain.Commit();
        Assert.Equal(new Risk(Rich + 1_000, 600, 300), chain.Engine.GetRisk(Account("alice")));
    }

    [Fact]
    public void The_largest_sizes_and_prices_trade_exactly()
    {
        const ulong Max = ulong.MaxValue;
        var chain = new TestChain(TestChain.Market with { Tick = new(1), InitialOraclePrice = Max, QuantumConversionExponent = 2, PriceExponent = 2 }, new(0, 500));
        var wealth = BigInteger.Pow(10, 45);
        chain.Engine.Deposit(Account("dave"), ExactInt.From(wealth));
        chain.Engine.Deposit(Account("erin"), ExactInt.From(wealth));

        chain.Place(Sell("dave", Max, Max), Sell("dave", Max, Max, clientId: 1));
        Assert.Equal(2 * (UInt128)Max, Assert.Single(chain.Engine.GetLevels(TestChain.Market.Id, OrderSide.Sell, 5)).Size);
        chain.Place(Buy("erin", Max, Max), Buy("erin", Max, Max, clientId: 1));
        chain.Commit();

        var quote = (BigInteger)Max * Max * 100;
        var fee = (quote + 1_999) / 2_000;
        Assert.Equal(wealth - (2 * (quote + fee)), chain.Engine.GetUsdc(Account("erin")).ToBigInteger());
        Assert.Equal(-2 * (BigInteger)Max, chain.Engine.GetPosition(Account("dave"), TestChain.Market.Id).ToBigInteger());
    }
}
