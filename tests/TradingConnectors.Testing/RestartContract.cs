namespace TradingConnectors.Testing;

/// <summary>What a strategy with a journal can rely on after a crash, whatever the venue.</summary>
public abstract class RestartContract(ExchangeUnderTest exchange) : ContractSession(exchange, new MemoryJournal())
{
    [Fact]
    public async Task F24_A_resting_order_comes_back_under_its_id_and_can_be_cancelled()
    {
        await StartAsync();
        var id = Connector.Place(Buy(1, 3000) with { Tag = "bid" });
        await UntilStoryAsync(id, "Created");
        var before = Order(id);

        await CrashAsync();
        await RestartAsync();

        Assert.Equal(before, Assert.Single(Connector.OpenOrders));
        Connector.Cancel(id);
        await UntilStoryAsync(id, "Created, Cancelled 0 CancelRequested");
        await AssertAccountedForAsync();
    }

    [Fact]
    public async Task F05_Fills_from_before_and_during_the_downtime_are_each_raised_once()
    {
        await StartAsync();
        var id = Connector.Buy(Pair, 1, 3000);
        await UntilStoryAsync(id, "Created");
        await Exchange.TakeAsync(Side.Sell, 0.4m, 3000);
        await UntilStoryAsync(id, "Created, Filled 0.4");

        await CrashAsync();
        await Exchange.TakeAsync(Side.Sell, 0.6m, 3000);
        await RestartAsync();

        Assert.Equal((OrderState.Filled, 1), (Order(id).State, Connector.GetPosition(Pair).Amount));
        await UntilStoryAsync(id, "Created, Filled 0.4, Filled 0.6, Completed 1");
        await AssertAccountedForAsync();
    }

    [Theory]
    [InlineData(OrderType.Limit, "Created, Filled 1")]
    [InlineData(OrderType.ImmediateOrCancel, "Created, Filled 1, Cancelled 1 ImmediateOrCancel")]
    public async Task An_order_whose_answer_died_with_the_process_is_found_and_not_sent_again(OrderType type, string story)
    {
        await Exchange.OfferAsync(Side.Sell, 1, 3000);
        await StartAsync();
        Venue.MuteStream();
        Venue.ReplyDelay = new TaskCompletionSource().Task;
        var id = Connector.Place(Buy(2, 3000) with { Type = type });
        await UntilAsync(() => Venue.SendsAnswered == 1, advance: false);

        await CrashAsync();
        await RestartAsync();

        await UntilStoryAsync(id, story);
        Assert.Equal(0, Venue.SendsBegun);
        await AssertAccountedForAsync();
    }

    [Theory]
    [InlineData(OrderType.Limit)]
    [InlineData(OrderType.ImmediateOrCancel)]
    public async Task An_order_that_was_on_its_way_fails_and_its_late_copy_cannot_run(OrderType type)
    {
        await Exchange.OfferAsync(Side.Sell, 1, 3000);
        await StartAsync();
        var network = Venue;
        network.Delay = new TaskCompletionSource().Task;
        network.OutlivesConnector = true;
        var id = Connector.Place(Buy(1, 3000) with { Type = type });
        await UntilAsync(() => network.SendsBegun == 1, advance: false);

        await CrashAsync();
        await RestartAsync();
        await UntilStoryAsync(id, "Failed NeverArrived");
        await FinishAsync(network.DeliverLateAsync());
        await Exchange.AdvanceAsync();
        await Exchange.AdvanceAsync();

        Assert.Equal((0, 0), (Exchange.Position, Venue.SendsBegun));
        await AssertAccountedForAsync();
    }

    [Fact]
    public async Task A_short_lived_quote_that_was_being_cancelled_ends_with_its_true_total()
    {
        await StartAsync();
        ClientOrderId[] ids = [Connector.Place(Buy(1, 3000) with { Lifetime = ShortLife }), Connector.Place(Buy(1, 2990) with { Lifetime = ShortLife })];
        await UntilAsync(() => ids.All(id => Order(id).State == OrderState.Open), advance: false);
        await Exchange.TakeAsync(Side.Sell, 0.4m, 3000);
        await Connector.CancelAllAsync();
        await UntilCommittedAsync();
        await CrashAsync();
        await RestartAsync();

        await UntilStoryAsync(ids[0], "Created, Filled 0.4, Cancelled 0.4 CancelRequested");
        await UntilStoryAsync(ids[1], "Created, Cancelled 0 CancelRequested");
        await AssertAccountedForAsync();
    }

    [Fact]
    public async Task An_order_placed_elsewhere_during_the_downtime_is_adopted_and_keeps_its_id()
    {
        await StartAsync();
        await UntilAsync(() => Events.Count > 0);
        await CrashAsync();
        var exchangeId = await Exchange.BuyElsewhereAsync(1, 3000);
        await RestartAsync();
        var id = Connector.GetOrder(exchangeId)!.ClientOrderId;
        await UntilStoryAsync(id, "Created");

        await CrashAsync();
        await Exchange.TakeAsync(Side.Sell, 1, 3000);
        await RestartAsync();

        await UntilStoryAsync(id, "Created, Filled 1, Completed 1");
        await AssertAccountedForAsync();
    }

    /// <summary>Raises an event and waits for it, which shows that every earlier change is in the journal.</summary>
    protected Task UntilCommittedAsync()
    {
        var marker = Connector.Buy(Pair, 0, 1);
        return UntilAsync(() => OrderStories.Tell(Events, marker).Length > 0, advance: false);
    }
}
