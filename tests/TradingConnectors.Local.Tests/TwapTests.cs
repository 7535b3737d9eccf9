using static TradingConnectors.Local.Tests.Requests;

namespace TradingConnectors.Local.Tests;

public class TwapTests : SteppedExchangeTest
{
    private static readonly OrderRequest Buy = Twap(Market(Side.Buy, 1));

    [Theory]
    [InlineData(null)]
    [InlineData(60_100)]
    public async Task A_twap_is_one_order_with_a_fill_every_30_seconds_and_completes_with_the_last(int? limit)
    {
        Exchange.Place("bob", LongTerm(Ask(5, 60_100)));
        var id = Alice.Place(Buy with { Type = limit is null ? OrderType.Market : OrderType.Limit, Price = limit });

        await PassAsync(269);
        Assert.Equal((OrderState.PartiallyFilled, null, 0.9m), Outcome(id));
        await PassAsync(2);

        Assert.Equal($"Created, {string.Concat(Enumerable.Repeat("Filled 0.1, ", 10))}Completed 1", Story(id));
        await PassAsync(60);
        Assert.Equal(1, Exchange.GetPosition("alice", Btc).Amount);
    }

    [Theory]
    [InlineData(60_120, "Created, Filled 0.1")]
    [InlineData(60_121, "Created")]
    public async Task A_market_leg_goes_no_further_from_the_oracle_price_than_the_slippage(int ask, string story)
    {
        Exchange.Place("bob", LongTerm(Ask(5, ask)));
        var id = Alice.Place(Buy with { MaxSlippage = 0.002m });

        await PassAsync(5);

        Assert.Equal(story, Story(id));
    }

    [Fact]
    public async Task A_twap_that_runs_out_is_cancelled_with_what_its_legs_made_as_taker_and_as_maker()
    {
        Exchange.Place("bob", LongTerm(Ask(0.06m, 60_000)));
        var id = Alice.Place(Twap(Bid(1, 60_000)));
        await PassAsync(1);
        Exchange.Place("bob", Immediate(Ask(0.01m, 60_000)));

        await PassAsync(298);
        Assert.Equal((OrderState.PartiallyFilled, null, 0.07m), Outcome(id));
        await PassAsync(2);

        Assert.Equal("Created, Filled 0.06, Filled 0.01, Cancelled 0.07 Expired", Story(id));
        Assert.Equal([Liquidity.Taker, Liquidity.Maker], Seen<OrderFilled>().Select(fill => fill.Liquidity));
    }

    [Fact]
    public async Task A_cancel_counts_the_leg_that_matched_just_before_it_and_no_leg_follows()
    {
        Exchange.Place("bob", LongTerm(Ask(5, 60_000)));
        var id = Alice.Place(Buy);
        await Exchange.StepAsync();

        Alice.Cancel(id);
        await PassAsync(70);

        Assert.Equal(("Created, Filled 0.1, Cancelled 0.1 CancelRequested", 0.1m), (Story(id), Exchange.GetPosition("alice", Btc).Amount));
    }

    [Fact]
    public async Task A_leg_without_collateral_ends_the_twap_and_names_the_chains_error()
    {
        Exchange.Place("bob", LongTerm(Ask(5, 60_000)));
        var id = Alice.Place(Buy);
        await PassAsync(1);

        Exchange.SetBalance("alice", 130);
        await PassAsync(30);

        Assert.Equal("Created, Filled 0.1, Cancelled 0.1 InsufficientFunds", Story(id));
        Assert.Contains("code 3007", Alice.GetOrder(id)!.EndMessage);
    }

    [Fact]
    public async Task A_reduce_only_twap_ends_when_the_position_is_closed()
    {
        await TradeAsync(Ask(0.15m, 60_000));
        Exchange.Place("bob", LongTerm(Ask(5, 60_000)));
        var id = Alice.Place(Buy with { ReduceOnly = true });

        await PassAsync(31);

        Assert.Equal("Created, Filled 0.1, Filled 0.05, Cancelled 0.15 ReduceOnly", Story(id));
    }

    [Fact]
    public async Task The_connectors_clock_does_not_cut_short_a_twap_that_waits_for_blocks()
    {
        Exchange.Place("bob", LongTerm(Ask(5, 60_000)));
        var id = Alice.Place(Buy);
        await PassAsync(1);

        Clock.Advance(TimeSpan.FromMinutes(10));
        await PassAsync(270);

        Assert.Equal((OrderState.Filled, null, 1m), Outcome(id));
    }

    [Theory]
    [InlineData(30, false)]
    [InlineData(30, true)]
    [InlineData(3_600, false)]
    public async Task A_leap_of_the_clock_before_each_block_does_not_end_a_twap(int seconds, bool legsRest)
    {
        var id = Alice.Place(Twap(Bid(1, 60_000)));
        if (!legsRest)
        {
            Exchange.Place("bob", LongTerm(Ask(5, 60_000)));
        }

        await Exchange.StepAsync();
        for (var leg = 0; leg < 10; leg++)
        {
            if (legsRest)
            {
                Exchange.Place("bob", Immediate(Ask(0.1m, 60_000)));
            }

            Clock.Advance(TimeSpan.FromSeconds(seconds));
            await Exchange.StepAsync();
        }

        Assert.Equal($"Created, {string.Concat(Enumerable.Repeat("Filled 0.1, ", 10))}Completed 1", Story(id));
    }

    [Fact]
    public async Task A_twap_that_has_outlived_its_own_expiry_can_still_be_cancelled()
    {
        var clock = new Microsoft.Extensions.Time.Testing.FakeTimeProvider();
        await using var exchange = new LocalExchange(new() { TimeProvider = clock, ManualBlocks = true, SimulatedMarket = false });
        var id = exchange.Place("alice", Buy);
        await exchange.StepAsync();
        clock.Advance(TimeSpan.FromDays(91));
        await exchange.StepAsync();
        Assert.Equal([id], exchange.GetOpenOrderIds("alice"));

        exchange.Cancel(id);
        await exchange.StepAsync();

        Assert.Empty(exchange.GetOpenOrderIds("alice"));
    }

    [Theory]
    [InlineData(270, 30, 1, EndReason.InvalidOrder, "from 5 minutes to 24 hours, not 270 seconds")]
    [InlineData(86_430, 30, 1, EndReason.InvalidOrder, "from 5 minutes to 24 hours")]
    [InlineData(300, 20, 1, EndReason.InvalidOrder, "from 30 to 3,600, not 20")]
    [InlineData(7_202, 3_601, 1, EndReason.InvalidOrder, "from 30 to 3,600")]
    [InlineData(305, 30.5, 1, EndReason.InvalidOrder, "whole seconds")]
    [InlineData(310, 30, 1, EndReason.InvalidOrder, "multiple of its interval")]
    [InlineData(300, 30, 0.0009, EndReason.BelowMinimum, "10 legs on BTC-USD need 0.001.")]
    public async Task A_twap_outside_the_chains_ranges_is_refused_unsent_by_name(int duration, double interval, double amount, EndReason reason, string rule)
    {
        var request = Buy with { Amount = (decimal)amount, Twap = new() { Duration = TimeSpan.FromSeconds(duration), Interval = TimeSpan.FromSeconds(interval) } };
        var id = Alice.Place(request);
        await Exchange.StepAsync();

        Assert.Equal(($"Failed {reason}", 0), (Story(id), Network.SendsBegun));
        Assert.Contains(rule, Alice.GetOrder(id)!.EndMessage);
        Assert.Contains(rule, Assert.Throws<ArgumentException>(() => Exchange.Place("bob", request)).Message);
    }

    [Fact]
    public async Task A_twap_placed_on_the_exchange_is_adopted_with_its_schedule_and_what_it_has_executed()
    {
        Exchange.Place("bob", LongTerm(Ask(5, 60_000)));
        var id = Exchange.Place("alice", Buy with { MaxSlippage = 0.02m });
        await PassAsync(31);

        await using var second = new Connector(Exchange.Venue("alice"));
        await second.StartAsync(TestContext.Current.CancellationToken);
        var terms = Buy with { MaxSlippage = 0.02m, Twap = Buy.Twap! with { Interval = TimeSpan.FromSeconds(30) } };
        Assert.All([Alice, second], connector => Assert.Equal((terms, 0.2m), (connector.GetOrder(id)!.ToRequest(), connector.GetOrder(id)!.ExecutedAmount)));

        await PassAsync(240);
        Assert.All([Alice, second], connector => Assert.Equal(OrderState.Filled, connector.GetOrder(id)!.State));
    }
}
