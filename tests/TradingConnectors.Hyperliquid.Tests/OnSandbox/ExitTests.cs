namespace TradingConnectors.Hyperliquid.Tests;

public sealed class ExitTests : SandboxRig
{
    private static readonly OrderRequest Exit = new() { TradingPair = Eth, Side = Side.Sell, Type = OrderType.Market, Amount = 1, ReduceOnly = true };
    private static readonly OrderRequest StopLoss = Exit with { Trigger = OrderTrigger.StopLoss(2900) };
    private static readonly OrderRequest TakeProfit = Exit with { Type = OrderType.Limit, Price = 3100, Trigger = OrderTrigger.TakeProfit(3100) };

    [Theory]
    [InlineData(0.05, 2890, "Created, Filled 1, Completed 1")]
    [InlineData(0.05, 2700, "Created, Cancelled 0 ImmediateOrCancel")]
    [InlineData(0.1, 2700, "Created, Filled 1, Completed 1")]
    public async Task A_stop_waits_fires_and_trades_only_within_its_bound(decimal slippage, decimal bid, string story)
    {
        await TradeAsync();
        await GoLongAsync(1);
        var id = await RestingAsync(StopLoss with { MaxSlippage = slippage });
        await Counterparty.OfferAsync(OtherProgram.Eth, Side.Buy, 1, bid);
        Assert.True(Connector.GetOrder(id)!.IsUntriggered);

        Server.SetPrice(Eth, 2890);
        await RunToEndAsync(id);

        Assert.Equal(story, Tell(id));
        Assert.Single(Events<OrderTriggered>());
        Assert.Equal((Elsewhere.Size("ETH"), 0), (Connector.GetPosition(Eth).Amount, Elsewhere.Ask("openOrders").GetArrayLength()));
    }

    [Fact]
    public async Task A_take_profit_that_fires_unseen_is_found_resting()
    {
        await TradeAsync();
        await GoLongAsync(1);
        var id = await RestingAsync(TakeProfit);

        Network.MuteStream();
        Server.SetPrice(Eth, 3100);
        Network.Reconnect();
        await RunUntilAsync(() => Story(id) == "Created Triggered");
        Connector.Cancel(id);

        Assert.Equal(EndReason.CancelRequested, (await EndAsync(id)).EndReason);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_entry_arms_its_exits_and_the_one_that_fills_ends_the_other(bool losesReply)
    {
        await TradeAsync();
        Network.LosesReplies = losesReply;
        var ids = Connector.PlaceWithExits(Buy(1, 3000), [StopLoss, TakeProfit]);
        await RunUntilAsync(() => ids.All(id => Connector.GetOrder(id) is { State: OrderState.Open, ExchangeOrderId: not null }));

        await Counterparty.TakeAsync(OtherProgram.Eth, Side.Sell, 1, 3000);
        await Counterparty.OfferAsync(OtherProgram.Eth, Side.Buy, 1, 3100);
        Server.SetPrice(Eth, 3100);
        await RunUntilAsync(() => Connector.OpenOrders.Count == 0);

        Assert.Equal(["Created, Filled 1, Completed 1", "Created, Cancelled 0 Exchange", "Created, Filled 1, Completed 1"], ids.Select(Tell));
        Assert.Empty(Connector.Positions);
    }

    [Fact]
    public async Task Exits_end_with_an_entry_that_is_cancelled_or_refused()
    {
        await TradeAsync();
        var refused = Connector.PlaceWithExits(Buy(90_000, 3000), [StopLoss with { Amount = 90_000 }]);
        var cancelled = Connector.PlaceWithExits(Buy(1, 3000), [StopLoss]);
        await UntilAsync(() => Connector.GetOrder(cancelled[0])!.State == OrderState.Open);

        Connector.Cancel(cancelled[0]);
        await RunUntilAsync(() => Connector.OpenOrders.Count == 0);

        Assert.All(refused, id => Assert.Equal(OrderState.Failed, Connector.GetOrder(id)!.State));
        Assert.All(cancelled, id => Assert.Equal("Created, Cancelled 0 CancelRequested", Tell(id)));
    }

    [Fact]
    public async Task An_entry_cannot_be_modified_away_from_its_exits()
    {
        await TradeAsync();
        var ids = Connector.PlaceWithExits(Buy(1, 3000), [StopLoss]);
        await UntilAsync(() => Connector.GetOrder(ids[0])!.State == OrderState.Open);

        Connector.Modify(ids[0], amount: 1, price: 2990);
        await UntilAsync(() => Story(ids[0]).Contains("Modif"));

        Assert.Equal(2, Elsewhere.Ask("openOrders").GetArrayLength());
        Assert.Equal("Created ModifyRefused", Story(ids[0]));
    }

    [Fact]
    public async Task The_exits_of_an_immediate_entry_that_finds_nothing_fail_and_do_not_fire()
    {
        await TradeAsync();

        var ids = Connector.PlaceWithExits(Buy(1, 3000) with { Type = OrderType.ImmediateOrCancel }, [StopLoss, TakeProfit]);
        await UntilAsync(() => Connector.OpenOrders.Count == 0);

        Assert.Equal(["Created Cancelled", "Failed", "Failed"], ids.Select(Story));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_stop_placed_elsewhere_is_adopted_with_its_true_terms(bool isBeforeStart)
    {
        await OpenSandboxAsync();
        await Counterparty.OfferAsync(OtherProgram.Eth, Side.Sell, 1, 3000);
        await Elsewhere.TakeAsync(OtherProgram.Eth, Side.Buy, 1, 3000);
        await (isBeforeStart ? Task.CompletedTask : TradeAsync());
        await Elsewhere.PlaceAsync(new OrderEntry(OtherProgram.Eth, Side.Sell, 2700, 1, ReduceOnly: true, OrderType.Market, Cloid: null) { Trigger = StopLoss.Trigger });
        await (isBeforeStart ? TradeAsync() : Task.CompletedTask);
        await UntilAsync(() => Connector.OpenOrders.Count == 1);
        var adopted = Connector.OpenOrders[0];

        await Counterparty.OfferAsync(OtherProgram.Eth, Side.Buy, 1, 2890);
        Server.SetPrice(Eth, 2890);
        await EndAsync(adopted.ClientOrderId);

        Assert.Equal((StopLoss, true), (adopted.ToRequest(), adopted.IsUntriggered));
        Assert.Equal("Created Triggered Filled Completed", Story(adopted.ClientOrderId));
    }
}
