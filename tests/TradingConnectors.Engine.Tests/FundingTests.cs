using static TradingConnectors.Engine.Tests.TestChain;

namespace TradingConnectors.Engine.Tests;

public class FundingTests
{
    // One quantum is 10^-10 BTC, and 50,000 USDC is an oracle price of 5 × 10^9 or 500,000,000 subticks.
    // The margins are 5% and 3%, so the 8-hour rate is bounded by 6 × 2% = 120,000 ppm.
    private static readonly MarketSpec Bitcoin = TestChain.Market with
    {
        AtomicResolution = -10,
        QuantumConversionExponent = -8,
        PriceExponent = -5,
        InitialOraclePrice = 5_000_000_000,
        InitialMarginPpm = 50_000,
        MaintenanceFractionPpm = 600_000,
    };

    [Fact]
    public void An_hour_with_the_bid_above_the_index_makes_longs_pay_shorts()
    {
        // Votes: 50,050 / 50,000 − 1 = 1,000 ppm in each block, so each sample is 1,000. With the default of 100, the rate is 1,100.
        // Index: 1,100 × 3,600 = 3,960,000 quantums are worth 19,800,000; over 28,800 that is 687.5, cut to 687.
        // Dave owes 687 × 10,000,000,005 / 10^6 = 6,870,000.003435 quote quantums, and Erin earns as much.
        var chain = Begin(Bitcoin with { DefaultFundingPpm = 100 }, Buy("alice", 10_000_000_000, 500_500_000));

        RunTo(chain, 3_600);

        Assert.Equal(new(Bitcoin.Id, 1_100, 687, 5_000_000_000), Assert.Single(chain.Seen<FundingRateApplied>()));
        Assert.Equal(
            [new(Account("dave"), Bitcoin.Id, 10_000_000_005, 1_100, -6_870_000_003_435), new(Account("erin"), Bitcoin.Id, -10_000_000_005, 1_100, 6_870_000_003_435)],
            chain.Seen<FundingAccrued>());

        // It counts in net collateral at once, beside a position worth 50,000,000,025, and the USDC has not moved.
        Assert.Equal(50_000_000_025 - 6_870_001, chain.Engine.GetRisk(Account("dave")).NetCollateral);
        Assert.Equal(0, chain.Engine.GetUsdc(Account("dave")));

        // Each settles at its next update, rounded against it, which leaves one quantum in the pool.
        chain.Engine.Deposit(Account("dave"), 1);
        chain.Engine.Deposit(Account("erin"), 1);
        Assert.Equal([new(Account("dave"), -6_870_001), new(Account("erin"), 6_870_000)], chain.Seen<FundingSettled>());
        Assert.Equal(-6_870_000, chain.Engine.GetUsdc(Account("dave")));
        Assert.Equal(1, chain.Engine.FundingPool);
    }

    [Fact]
    public void The_impact_price_averages_the_levels_that_the_impact_notional_takes()
    {
        // 10,000 USDC buy 0.1 BTC at 40,000, and with the other 6,000 a further 0.125 BTC at 48,000.
        // The average is 10,000 / 0.225 = 44,444.44, which is 111,111.1 ppm below 50,000.
        var chain = Begin(Bitcoin, Sell("alice", 1_000_000_000, 400_000_000), Sell("bob", 10_000_000_000, 480_000_000));

        RunTo(chain, 3_600);

        Assert.Equal(-111_111, chain.Engine.GetMarkets()[0].FundingRatePpm);
    }

    [Theory]
    [InlineData(10_000_000_000, 600_000_000, 120_000)] // 200,000 ppm, clamped
    [InlineData(1_000_000_000, 600_000_000, 0)] // 6,000 USDC, short of the impact notional
    [InlineData(10_000_000_000, 499_000_000, 0)] // a bid below the index
    public void The_rate_is_clamped_and_needs_depth_above_the_index(ulong size, ulong price, int ratePpm)
    {
        var chain = Begin(Bitcoin, Buy("alice", size, price));

        RunTo(chain, 3_600);

        Assert.Equal(ratePpm, Assert.Single(chain.Seen<FundingRateApplied>()).RatePpm);
    }

    [Theory]
    [InlineData(true, 550_000_000, 500_500_000, 1_000)]
    [InlineData(false, 450_000_000, 499_500_000, -1_000)]
    public void The_impact_price_skips_orders_that_their_owner_cannot_afford(bool isBid, ulong unfundedPrice, ulong price, int premiumPpm)
    {
        // Carl has 1,000 USDC, and nothing checks a short-term order's collateral until it matches.
        var side = isBid ? OrderSide.Buy : OrderSide.Sell;
        var chain = Begin(Bitcoin, Buy("alice", 10_000_000_000, price) with { Side = side });
        chain.Place(Buy("carl", 1_000_000_000_000, unfundedPrice) with { Side = side });

        RunTo(chain, 60);

        Assert.Equal(premiumPpm, chain.Engine.GetMarkets()[0].NextFundingRatePpm);
    }

    [Fact]
    public void A_sample_is_the_median_of_its_minute_and_the_rate_the_mean_of_the_samples()
    {
        var bid = Buy("alice", 10_000_000_000, 500_500_000);
        var chain = Begin(Bitcoin, bid);
        RunTo(chain, 600);
        chain.Engine.Restart();
        Assert.Equal(1_000, chain.Engine.GetMarkets()[0].NextFundingRatePpm);

        // The eleventh minute votes 1,000 once and 0 twice, so ten samples of 1,000 in sixty give 166.67.
        Assert.Null(chain.Engine.Cancel(Cancellation.Of(Lasting(bid))));
        RunTo(chain, 3_600);

        Assert.Equal(166, Assert.Single(chain.Seen<FundingRateApplied>()).RatePpm);
    }

    // The block that stores the bid votes 0 and each later one 1,000. The samples' sum is always divided by 60.
    [Theory]
    [InlineData(3_420, 20, 50)] // the chain starts late in the hour: 3 × 1,000
    [InlineData(0, 600, 91)] // six blocks: a median of 500, and 5 × 1,000
    [InlineData(0, 7_200, 8)] // one block after a long halt: 500
    public void A_minute_without_a_block_counts_as_no_premium(long start, long secondsPerBlock, int ratePpm)
    {
        var chain = BeginAt(start, Bitcoin, Buy("alice", 10_000_000_000, 500_500_000));

        while (chain.Engine.Time.Seconds < 3_600)
        {
            chain.CommitAfter(secondsPerBlock);
        }

        Assert.Equal(ratePpm, Assert.Single(chain.Seen<FundingRateApplied>()).RatePpm);
    }

    [Fact]
    public void The_next_rate_also_counts_the_minutes_before_the_chain_began()
    {
        var chain = BeginAt(1_200, Bitcoin, Buy("alice", 10_000_000_000, 500_500_000));

        RunTo(chain, 1_800);

        Assert.Equal(333, chain.Engine.GetMarkets()[0].NextFundingRatePpm);
    }

    [Theory]
    [InlineData(1, 2, 2)]
    [InlineData(-1, -2, -2)]
    [InlineData(-3, 3, 0)]
    public void A_median_between_two_votes_rounds_away_from_zero(int first, int second, int median)
    {
        var funding = new MarketFunding();
        funding.Vote(first);
        funding.Vote(second);

        funding.TakeSample();

        Assert.Equal([median], funding.Samples);
    }

    [Fact]
    public void Funding_alone_can_make_an_account_liquidatable()
    {
        // Dave has exactly his maintenance margin of 5,000 until the hour costs him 1,000 × 100 × 80,000 ppm / 8 = 1,000.
        var market = TestChain.Market with { DefaultFundingPpm = 80_000 };
        var chain = new TestChain(Start with { Markets = [market], Funding = new(), Liquidation = new(), Subaccounts = [Holder("dave", -95_000, 1_000)] });
        chain.Place(Buy("alice", 1_000, 100));
        chain.Commit(2);
        Assert.Empty(chain.Matches);

        chain.CommitAfter(3_000);

        Assert.True(Assert.Single(chain.Matches).IsLiquidation);
    }

    [Fact]
    public void A_forced_rate_is_charged_whatever_the_book_until_it_is_lifted()
    {
        var chain = Begin(Bitcoin, Buy("alice", 10_000_000_000, 500_500_000));

        chain.Engine.SetFundingRate(Bitcoin.Id, -200_000);
        Assert.Equal(-200_000, chain.Engine.GetMarkets()[0].NextFundingRatePpm);
        RunTo(chain, 3_600);
        chain.Engine.SetFundingRate(Bitcoin.Id, null);
        RunTo(chain, 7_200);

        Assert.Equal([-200_000, 1_000], chain.Seen<FundingRateApplied>().Select(each => each.RatePpm));
    }

    [Fact]
    public void There_is_no_funding_unless_the_genesis_asks_for_it()
    {
        var chain = new TestChain(Start with { Markets = [TestChain.Market with { DefaultFundingPpm = 80_000 }], Subaccounts = [Holder("dave", 0, 1_000)] });

        chain.CommitAfter(7_200);

        Assert.IsType<BlockCommitted>(Assert.Single(chain.Events));
    }

    private static Order Lasting(Order order) => LongTerm(order) with { GoodTilBlockTime = new(10_000) };

    private static TestChain Begin(MarketSpec market, params Order[] orders) => BeginAt(0, market, orders);

    private static TestChain BeginAt(long time, MarketSpec market, params Order[] orders)
    {
        GenesisSubaccount[] holders = [Holder("dave", 0, 10_000_000_005), Holder("erin", 100 * Rich, -10_000_000_005)];
        var chain = new TestChain(new Genesis { Time = new(time), Markets = [market], Funding = new(), Subaccounts = holders });
        chain.Engine.Deposit(Account("alice"), 100 * Rich);
        chain.Engine.Deposit(Account("bob"), 100 * Rich);
        chain.Place([.. orders.Select(Lasting)]);
        chain.CommitAfter(0);
        return chain;
    }

    private static void RunTo(TestChain chain, long time)
    {
        while (chain.Engine.Time.Seconds < time)
        {
            chain.CommitAfter(20);
        }
    }
}
