using static TradingConnectors.Engine.Tests.TestChain;

namespace TradingConnectors.Engine.Tests;

// Dave holds 1,000 quantums at an oracle price of 1,000, worth 1,000,000, with a maintenance margin of 50,000.
public class LiquidationTests
{
    private static readonly MarketSpec Fine = TestChain.Market with { Tick = new(1), InitialOraclePrice = 1_000 };

    // With net collateral of 15,000 the limit is (1,000,000 − (1 − 15,000 / 50,000) × 10% × 50,000) / 1,000 = 996.5 for a
    // long, and 1,003.5 for a short. Each is rounded in Dave's favour.
    [Theory]
    [InlineData(1_000, 997, true)]
    [InlineData(1_000, 996, false)]
    [InlineData(-1_000, 1_003, true)]
    [InlineData(-1_000, 1_004, false)]
    public void A_liquidation_trades_only_within_its_limit(long position, ulong makerPrice, bool trades)
    {
        var chain = Begin(15_000, position);
        chain.Place(position > 0 ? Buy("alice", 1_000, makerPrice) : Sell("alice", 1_000, makerPrice));

        chain.Commit(2);

        Assert.Equal(trades ? 0 : position, chain.HoldingsOf("dave").Position);
        Assert.Empty(chain.Seen<PositionsOffset>());
    }

    // The fill brings 998,000. Bankruptcy is at 1,000,000 less the net collateral, and the fee is at most 0.5% = 4,990.
    [Theory]
    [InlineData(15_000, 4_990, 8_010)] // 13,000 over bankruptcy, of which Dave keeps the rest
    [InlineData(3_000, 1_000, 0)] // 1,000 over bankruptcy
    [InlineData(-4_000, -6_000, 0)] // 6,000 under bankruptcy, which the fund pays
    public void The_fund_takes_what_a_fill_earns_over_bankruptcy_up_to_its_fee_and_covers_a_shortfall(long netCollateral, long fee, long left)
    {
        var chain = Begin(netCollateral, 1_000, fund: 6_000);
        chain.Place(Buy("alice", 1_000, 998));

        chain.Commit();
        Assert.Equal(6_000, chain.Engine.InsuranceFund);
        chain.Commit();

        var fill = Assert.Single(chain.Seen<FillCommitted>()).Fill;
        Assert.Equal((true, Account("dave"), fee), (fill.IsLiquidation, fill.Taker.Id.Subaccount, fill.InsuranceFee));
        Assert.Equal((left, 0), chain.HoldingsOf("dave"));
        Assert.Equal(6_000 + fee, chain.Engine.InsuranceFund);

        // Dave pays no taker fee, and Alice gets no rebate.
        Assert.Equal((Rich - 998_000, 1_000), chain.HoldingsOf("alice"));
        Assert.Equal(0, chain.Engine.FeesCollected);
    }

    [Fact]
    public void An_account_at_exactly_its_maintenance_margin_is_safe_until_the_price_falls()
    {
        var chain = Begin(50_000, 1_000);
        chain.Place(Buy("alice", 1_000, 999));
        chain.Commit(2);
        Assert.Empty(chain.Matches);

        chain.CommitPrice(999);

        Assert.True(Assert.Single(chain.Matches).IsLiquidation);
    }

    [Fact]
    public void A_liquidation_that_found_no_buyer_is_tried_again_after_each_block()
    {
        var chain = Begin(15_000, 1_000);
        chain.Commit(3);
        chain.Place(Buy("dave", 5, 1_000), Buy("alice", 1_000, 998));

        chain.Commit();

        Assert.Equal(new(1_000), Assert.Single(chain.Matches).Size);
        Assert.Equal(RemovalReason.SelfTradeError, Assert.Single(chain.Seen<OrderRemoved>()).Reason);
    }

    [Theory]
    [InlineData(253_000, 1_000, 1_000_000, 250)] // 25.3% is 253 quantums, rounded down to the step
    [InlineData(253_000, 400_000, 1_000_000, 400)]
    [InlineData(1_000_000, 1_000, 100_000, 100)]
    [InlineData(1, 1, 1_000_000, 5)]
    public void A_block_liquidates_no_more_than_its_limits_allow(int portionPpm, ulong minNotional, ulong maxNotional, ulong size)
    {
        var chain = Begin(15_000, 1_000, settings: new() { MaxPositionPortionPpm = portionPpm, MinNotional = minNotional, MaxNotional = maxNotional });
        chain.Place(Buy("alice", 1_000, 998));

        chain.Commit();

        Assert.Equal(new(size), Assert.Single(chain.Matches).Size);
    }

    // The fill at 998 would need 6,000 from the fund. Without it nothing fills, and Dave is closed at his bankruptcy price:
    // 600 quantums free 60% of his margin, so they bring 600,000 + 60% × 4,000; the other 400 bring 400,000 + 1,600.
    [Theory]
    [InlineData(5_999, 6_000)]
    [InlineData(6_000, 5_999)]
    public void A_bankrupt_account_that_the_fund_cannot_cover_is_deleveraged_at_its_bankruptcy_price(long fund, ulong maxLoss)
    {
        var chain = Begin(-4_000, 1_000, fund, new() { MaxInsuranceLoss = maxLoss }, Holder("erin", 700_000, -600), Holder("fred", 1_000_000, -700));
        chain.Place(Buy("alice", 1_000, 998));

        chain.Commit(2);

        Assert.Equal(
            [new(Fine.Id, Account("dave"), Account("erin"), OrderSide.Sell, 600, 602_400, false), new(Fine.Id, Account("dave"), Account("fred"), OrderSide.Sell, 400, 401_600, false)],
            chain.Seen<OffsetCommitted>().Select(each => each.Offset));
        Assert.Equal([(0, 0), (97_600, 0), (598_400, -300)], [chain.HoldingsOf("dave"), chain.HoldingsOf("erin"), chain.HoldingsOf("fred")]);
        Assert.Equal((fund, 0), (chain.Engine.InsuranceFund, chain.Engine.FeesCollected));
        Assert.Null(chain.Engine.Withdraw(Account("alice"), 1));
    }

    [Fact]
    public void Deleveraging_passes_over_a_counterparty_that_it_would_bankrupt()
    {
        // Erin has 1,060,000, and Dave's bankruptcy price is 1,100,000.
        var chain = Begin(-100_000, 1_000, others: [Holder("erin", 1_060_000, -1_000), Holder("fred", 1_100_000, -1_000)]);

        chain.Commit(2);

        Assert.Equal([(0, 0), (1_060_000, -1_000), (0, 0)], [chain.HoldingsOf("dave"), chain.HoldingsOf("erin"), chain.HoldingsOf("fred")]);
    }

    [Fact]
    public void Deleveraging_asks_each_counterparty_once_in_a_block()
    {
        // Each quantum costs a counterparty 200. Erin's 150,000 cannot bear all 1,000, but can bear the 400 that Fred leaves.
        var chain = Begin(-200_000, 1_000, others: [Holder("erin", 1_150_000, -1_000), Holder("fred", Rich, -600)]);

        chain.Commit();
        Assert.Equal([Account("fred")], chain.Seen<PositionsOffset>().Select(each => each.Offset.Counterparty));

        chain.Commit(2);
        Assert.Equal([(0, 0), (670_000, -600)], [chain.HoldingsOf("dave"), chain.HoldingsOf("erin")]);
    }

    [Fact]
    public void An_account_that_stays_bankrupt_blocks_withdrawals_for_fifty_blocks()
    {
        var chain = Begin(-4_000, 1_000);
        chain.Commit();
        chain.Engine.Deposit(Account("dave"), Rich);

        // Block 12 records the sighting, so block 62 is the first that takes a withdrawal.
        chain.Commit(49);
        Assert.Same(ChainError.WithdrawalsAndTransfersBlocked, chain.Engine.Withdraw(Account("alice"), 1));
        chain.Commit();

        Assert.Equal(new(61), chain.Engine.Height);
        Assert.Same(ChainError.FailedToUpdateSubaccounts, chain.Engine.Withdraw(Account("alice"), Rich + 1));
        Assert.Null(chain.Engine.Withdraw(Account("alice"), Rich));
        Assert.Equal((0, 0), chain.HoldingsOf("alice"));
    }

    // Dave's limit is 997. Erin's is 996 with 5,000 of net collateral, and 997 too with twice his collateral and position.
    [Theory]
    [InlineData(5_000, 1_000)]
    [InlineData(30_000, 2_000)]
    public void The_account_furthest_under_water_meets_the_book_first_and_then_the_larger(long netCollateral, long position)
    {
        var chain = Begin(15_000, 1_000, others: Holder("erin", netCollateral - (position * 1_000), position));
        chain.Place(Buy("alice", 1_000, 998));

        chain.Commit();

        Assert.Equal(Account("erin"), Assert.Single(chain.Matches).Taker.Id.Subaccount);
    }

    [Fact]
    public void Nobody_is_liquidated_unless_the_genesis_asks_for_it()
    {
        var chain = new TestChain(Start with { Markets = [Fine], Subaccounts = [Holder("dave", -1_004_000, 1_000), Holder("erin", Rich, -1_000)] });
        chain.Place(Buy("alice", 1_000, 1_010));

        chain.Commit(2);

        Assert.Equal((-1_004_000, 1_000), chain.HoldingsOf("dave"));
    }

    private static TestChain Begin(long netCollateral, long position, long fund = 0, LiquidationSettings? settings = null, params GenesisSubaccount[] others) =>
        new(Start with
        {
            Markets = [Fine],
            Fees = new(-110, 500),
            Liquidation = settings ?? new(),
            InsuranceFund = fund,
            Subaccounts = [Holder("dave", netCollateral - (position * 1_000), position), .. others],
        });
}
