using static TradingConnectors.Local.Tests.Requests;

namespace TradingConnectors.Local.Tests;

public class TriggerTests : SteppedExchangeTest
{
    private static readonly OrderRequest Stop = Market(Side.Sell, 1) with { Trigger = OrderTrigger.StopLoss(59_000) };

    [Theory]
    [InlineData(TriggerKind.StopLoss, Side.Sell, 59_000, OrderType.Market)]
    [InlineData(TriggerKind.StopLoss, Side.Buy, 61_000, OrderType.Limit)]
    [InlineData(TriggerKind.TakeProfit, Side.Sell, 61_000, OrderType.ImmediateOrCancel)]
    [InlineData(TriggerKind.TakeProfit, Side.Buy, 59_000, OrderType.Market)]
    public async Task An_order_waits_for_its_level_and_then_trades(TriggerKind kind, Side side, int level, OrderType type)
    {
        Exchange.Place("bob", LongTerm(side == Side.Buy ? Ask(1, level) : Bid(1, level)));
        var id = Alice.Place(Market(side, 1) with { Type = type, Price = type == OrderType.Market ? null : level, Trigger = new() { Kind = kind, Price = level } });

        await JumpAsync(level + Math.Sign(60_000 - level));
        Assert.Equal((OrderState.Open, true), (Alice.GetOrder(id)!.State, Alice.GetOrder(id)!.IsUntriggered));
        await JumpAsync(level);

        Assert.Equal([typeof(OrderCreated), typeof(OrderTriggered), typeof(OrderFilled), typeof(OrderCompleted)], Seen<OrderEvent>().Select(e => e.GetType()));
        Assert.Equal(level, Alice.GetOrder(id)!.AveragePrice);
    }

    [Theory]
    [InlineData(OrderType.Market, "Created, Filled 0.4, Cancelled 0.4 ImmediateOrCancel")]
    [InlineData(OrderType.ImmediateOrCancel, "Created, Filled 0.4, Cancelled 0.4 ImmediateOrCancel")]
    [InlineData(OrderType.Limit, "Created, Filled 0.4")]
    [InlineData(OrderType.PostOnly, "Created, Cancelled 0 PostOnlyWouldCross")]
    public async Task A_triggered_order_meets_a_thin_book_as_its_type_says(OrderType type, string story)
    {
        Exchange.Place("bob", LongTerm(Bid(0.4m, 58_900)));
        await Exchange.StepAsync();
        var id = Alice.Place(Stop with { Type = type, Price = type == OrderType.Market ? null : 58_800 });

        await JumpAsync(59_000);

        Assert.Equal(story, Story(id));
        Assert.Single(Seen<OrderTriggered>());
    }

    [Fact]
    public async Task A_market_stop_does_not_follow_a_gap_past_its_slippage()
    {
        Exchange.Place("bob", LongTerm(Bid(1, 56_049)));
        var id = Alice.Place(Stop);

        await JumpAsync(56_000);

        Assert.Equal(("Created, Cancelled 0 ImmediateOrCancel", 56_050), (Story(id), Alice.GetOrder(id)!.Price));
    }

    [Fact]
    public async Task A_reduce_only_stop_with_no_position_ends_one_block_after_it_fires_and_never_trades()
    {
        Exchange.Place("bob", LongTerm(Bid(5, 58_900)));
        var id = Alice.Place(Stop with { ReduceOnly = true });

        await JumpAsync(59_000);
        Assert.Equal("Created, Cancelled 0 ReduceOnly", Story(id));
        Assert.Empty(Exchange.GetOpenOrderIds("alice"));

        await TradeAsync(Bid(1, 59_000));
        await PassAsync(1);
        Assert.Equal(1, Exchange.GetPosition("alice", Btc).Amount);
    }

    [Fact]
    public async Task Of_two_reduce_only_stops_that_fire_together_the_second_gets_what_the_first_leaves()
    {
        await TradeAsync(Bid(1.5m, 60_000));
        Exchange.Place("bob", LongTerm(Bid(5, 58_900)));
        var ids = Alice.Place([Stop with { ReduceOnly = true }, Stop with { ReduceOnly = true }]);

        await JumpAsync(59_000);

        Assert.Equal(["Created, Filled 1, Completed 1", "Created, Filled 0.5, Cancelled 0.5 ReduceOnly"], ids.Select(Story));
    }

    [Fact]
    public async Task An_untriggered_order_can_be_cancelled_and_can_expire()
    {
        var ids = Alice.Place([Stop, Stop with { Lifetime = TimeSpan.FromSeconds(2) }]);
        await Exchange.StepAsync();
        Alice.Cancel(ids[0]);

        await PassAsync(2);
        await JumpAsync(59_000);

        Assert.Equal(["Created, Cancelled 0 CancelRequested", "Created, Cancelled 0 Expired"], ids.Select(Story));
        Assert.Empty(Seen<OrderTriggered>());
    }

    [Fact]
    public async Task A_reduce_only_stop_that_would_rest_is_refused_unsent()
    {
        var id = Alice.Place(Stop with { Type = OrderType.Limit, Price = 58_000, ReduceOnly = true });
        await Exchange.StepAsync();

        Assert.Equal(("Failed Unsupported", 0), (Story(id), Network.SendsBegun));
    }

    [Fact]
    public async Task A_trigger_that_fired_while_the_stream_was_cut_is_caught_up()
    {
        var id = Alice.Place(Stop with { Type = OrderType.Limit, Price = 59_500 });
        await Exchange.StepAsync();
        Network.MuteStream();
        await JumpAsync(59_000);

        await ReconnectAsync(() => !Alice.GetOrder(id)!.IsUntriggered);

        Assert.Equal(id, Assert.Single(Seen<OrderTriggered>()).ClientOrderId);
    }

    [Fact]
    public async Task A_stop_placed_on_the_exchange_is_adopted_with_its_trigger_and_its_limit()
    {
        var id = Exchange.Place("alice", Stop with { Trigger = OrderTrigger.StopLoss(58_999.5m), MaxSlippage = 0.01m, ReduceOnly = true });
        await Exchange.StepAsync();

        var adopted = Alice.GetOrder(id)!;
        Assert.Equal(Stop with { Type = OrderType.ImmediateOrCancel, Price = 58_410, ReduceOnly = true }, adopted.ToRequest());
        Assert.True(adopted is { IsExternal: true, IsUntriggered: true });
    }
}
