namespace TradingConnectors.Testing;

/// <summary>What a strategy can rely on, whatever the venue. Each venue's tests derive from this.</summary>
public abstract class VenueContract(ExchangeUnderTest exchange) : ContractSession(exchange)
{
    [Fact]
    public async Task A_limit_order_rests_until_it_fills_and_moves_position_and_balance()
    {
        await StartAsync();
        var before = Connector.GetBalance("USDC").Total;

        var id = Connector.Buy("eth-usd", 1, 3000);
        Assert.NotNull(Connector.GetOrder(id));
        await UntilStoryAsync(id, "Created");
        await Exchange.TakeAsync(Side.Sell, 0.4m, 3000);
        await UntilStoryAsync(id, "Created, Filled 0.4");
        Assert.Equal(OrderState.PartiallyFilled, Order(id).State);
        await Exchange.TakeAsync(Side.Sell, 0.6m, 2990);
        await UntilStoryAsync(id, "Created, Filled 0.4, Filled 0.6, Completed 1");

        Assert.All(Events.OfType<OrderFilled>(), fill => Assert.Equal((3000m, Liquidity.Maker, "USDC"), (fill.Price, fill.Liquidity, fill.FeeCurrency)));
        Assert.Equal(id, Connector.GetOrder(Order(id).ExchangeOrderId!.Value)?.ClientOrderId);
        Assert.Equal(new Position { TradingPair = Pair, Amount = 1, EntryPrice = 3000 }, Connector.GetPosition(Pair));
        await UntilAsync(() => Connector.GetBalance("USDC").Total != before);
        await AssertAccountedForAsync();
    }

    [Fact]
    public async Task A_connection_that_came_too_late_does_not_report_beside_the_next()
    {
        Venue.ConnectsTooLate = true;
        await Exchange.OfferAsync(Side.Sell, 1, 3000);
        var start = StartAsync();
        await UntilAsync(() => start.IsCompleted);
        await start;

        await UntilStoryAsync(Connector.Buy(Pair, 1, 3000), "Created, Filled 1, Completed 1");
        await UntilAsync(() => Venue.ConnectionsThatReportedFills > 0);

        await AssertAccountedForAsync();
        Assert.Equal(1, Venue.ConnectionsThatReportedFills);
    }

    [Theory]
    [InlineData(0, "Created, Cancelled 0 ImmediateOrCancel")]
    [InlineData(1, "Created, Filled 1, Cancelled 1 ImmediateOrCancel")]
    [InlineData(3, "Created, Filled 2, Completed 2")]
    public async Task An_IOC_is_created_takes_what_there_is_and_ends(int offered, string story)
    {
        await Exchange.OfferAsync(Side.Sell, Math.Max(offered, 1), offered > 0 ? 3000 : 3100);
        await StartAsync();

        await UntilStoryAsync(Connector.Place(Buy(2, 3010) with { Type = OrderType.ImmediateOrCancel }), story);

        Assert.All(Events.OfType<OrderFilled>(), fill => Assert.True(fill is { Price: 3000, Liquidity: Liquidity.Taker, Fee: > 0 }));
        await AssertAccountedForAsync();
    }

    [Fact]
    public async Task A_market_order_stops_at_its_slippage_bound()
    {
        await Exchange.OfferAsync(Side.Sell, 1, 3000);
        await Exchange.OfferAsync(Side.Sell, 2, 3020);
        await Exchange.OfferAsync(Side.Sell, 3, 3040);
        await StartAsync();

        var id = Connector.Buy(Pair, 6);

        await UntilStoryAsync(id, "Created, Filled 1, Filled 2, Cancelled 3 ImmediateOrCancel");
        Assert.Equal(3030, Order(id).Price);
        await AssertAccountedForAsync();
    }

    [Fact]
    public async Task A_post_only_order_that_would_cross_ends_without_trading()
    {
        await Exchange.OfferAsync(Side.Sell, 1, 3000);
        await StartAsync();

        var id = Connector.Place(Buy(1, 3000) with { Type = OrderType.PostOnly, Lifetime = ShortLife });

        await UntilStoryAsync(id, "Failed PostOnlyWouldCross");
        await AssertAccountedForAsync();
    }

    [Fact]
    public async Task A_reduce_only_order_closes_a_position_and_never_flips_it()
    {
        await Exchange.OfferAsync(Side.Sell, 1, 3000);
        await Exchange.OfferAsync(Side.Buy, 5, 2990);
        await StartAsync();
        await UntilStoryAsync(Connector.Buy(Pair, 1), "Created, Filled 1, Completed 1");
        var close = new OrderRequest { TradingPair = Pair, Side = Side.Sell, Amount = 2, Type = OrderType.Market, ReduceOnly = true };

        var closing = Connector.Place(close);
        await UntilAsync(() => Order(closing).IsDone);
        await UntilStoryAsync(Connector.Place(close), "Failed ReduceOnly");

        Assert.Equal((OrderState.Cancelled, 1m, 0m), (Order(closing).State, Order(closing).ExecutedAmount, Exchange.Position));
        await AssertAccountedForAsync();
    }

    [Fact]
    public async Task Prices_and_amounts_are_rounded_in_the_callers_favour_and_accepted()
    {
        await StartAsync();

        var ids = Connector.Place([Buy(1.000099m, 2600.55m), Buy(1.000099m, 3600.55m) with { Side = Side.Sell }]);
        await UntilAsync(() => ids.All(id => Order(id).State == OrderState.Open));

        Assert.Equal([(1m, 2600.5m), (1m, 3600.6m)], ids.Select(id => (Order(id).Amount, Order(id).Price!.Value)));
        await AssertAccountedForAsync();
    }

    [Fact]
    public async Task Each_order_of_a_batch_has_its_own_outcome()
    {
        await StartAsync();

        var ids = Connector.Place(
            [Buy(1, 2900), Buy(1, 2900) with { TradingPair = "NOPE-USD" }, Buy(0.00001m, 2900), Buy(1, 2901), Buy(1, 2902) with { Type = OrderType.ImmediateOrCancel, ReduceOnly = true }]);

        foreach (var (id, story) in ids.Zip(["Created", "Failed UnknownPair", "Failed BelowMinimum", "Created", "Failed ReduceOnly"]))
        {
            await UntilStoryAsync(id, story);
        }

        Assert.Equal(2, Exchange.OpenOrders);
        await AssertAccountedForAsync();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_cancelled_order_closes_with_what_it_executed(bool isShortLived)
    {
        await StartAsync();
        var id = Connector.Place(Buy(1, 3000) with { Lifetime = isShortLived ? ShortLife : null });
        await UntilStoryAsync(id, "Created");
        await Exchange.TakeAsync(Side.Sell, 0.25m, 3000);

        var result = await FinishAsync(Connector.CancelAsync(id));

        Assert.Contains(result.Outcome, new[] { CancelOutcome.Acknowledged, CancelOutcome.Cancelled });
        await UntilStoryAsync(id, "Created, Filled 0.25, Cancelled 0.25 CancelRequested");
        await AssertAccountedForAsync();
    }

    [Fact]
    public async Task An_order_with_a_short_life_expires_and_one_without_stays()
    {
        await StartAsync();

        var ids = Connector.Place([Buy(1, 2900), Buy(1, 2901) with { Lifetime = TimeSpan.FromSeconds(2) }]);

        await UntilStoryAsync(ids[1], "Created, Cancelled 0 Expired");
        Assert.Equal((OrderState.Open, 1), (Order(ids[0]).State, Exchange.OpenOrders));
        await AssertAccountedForAsync();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_cancel_that_overtakes_its_order_still_ends_it_and_spares_the_batch(bool isShortLived)
    {
        await StartAsync();
        var network = new TaskCompletionSource();
        Venue.Delay = network.Task;
        var ids = Connector.Place([Buy(1, 2900) with { Lifetime = isShortLived ? ShortLife : null }, Buy(1, 2901)]);
        await UntilAsync(() => Venue.SendsBegun > 0, advance: false);

        Connector.Cancel(ids[0]);
        await UntilAsync(() => Venue.CancelsAnswered > 0, advance: false);
        network.SetResult();
        await UntilAsync(() => Order(ids[0]).IsDone && Order(ids[1]).State == OrderState.Open);

        Assert.Equal((EndReason.CancelRequested, 1), (Order(ids[0]).EndReason, Exchange.OpenOrders));
        await AssertAccountedForAsync();
    }

    [Fact]
    public async Task An_order_that_fills_just_before_its_cancel_ends_as_filled()
    {
        await StartAsync();
        var id = Connector.Buy(Pair, 1, 3000);
        await UntilStoryAsync(id, "Created");
        Venue.MuteStream();
        await Exchange.TakeAsync(Side.Sell, 1, 3000);

        var result = await FinishAsync(Connector.CancelAsync(id));

        Assert.Equal(CancelOutcome.Filled, result.Outcome);
        await UntilStoryAsync(id, "Created, Filled 1, Completed 1");
        await AssertAccountedForAsync();
    }

    [Fact]
    public async Task An_order_whose_replies_are_all_lost_is_found_and_executes_once()
    {
        await Exchange.OfferAsync(Side.Sell, 5, 3000);
        await StartAsync();
        Venue.MuteStream();
        Venue.LosesReplies = true;

        var id = Connector.Buy(Pair, 1);

        await UntilStoryAsync(id, "Created, Filled 1, Completed 1");
        Assert.Single(Events.OfType<OrderUnconfirmed>());
        Assert.Equal((3, 1m), (Venue.SendsBegun, Exchange.Position));
        await AssertAccountedForAsync();
    }

    [Fact]
    public async Task An_order_that_never_arrives_is_unconfirmed_until_the_venue_shuts_it_out()
    {
        await StartAsync();
        Venue.LosesRequests = true;

        var id = Connector.Buy(Pair, 1, 3000);

        await UntilStoryAsync(id, "Failed NeverArrived");
        Assert.Single(Events.OfType<OrderUnconfirmed>());
        await AssertAccountedForAsync();
    }

    [Fact]
    public async Task What_the_stream_missed_is_reported_once_after_a_reconnect()
    {
        await StartAsync();
        var ids = Connector.Place([Buy(1, 3000), Buy(1, 2900)]);
        await UntilAsync(() => ids.All(id => Order(id).State == OrderState.Open));
        Venue.MuteStream();
        await Exchange.TakeAsync(Side.Sell, 1, 3000);
        await using (var other = new Connector(Exchange.NewVenue()))
        {
            await other.StartAsync(TestContext.Current.CancellationToken);
            await FinishAsync(other.CancelAllAsync(new CancelAllOptions { IncludeExternal = true, WaitForEnd = true }, TestContext.Current.CancellationToken));
        }

        Venue.Reconnect();

        await UntilStoryAsync(ids[0], "Created, Filled 1, Completed 1");
        await UntilStoryAsync(ids[1], "Created, Cancelled 0 CancelRequested");
        await AssertAccountedForAsync();
    }

    [Fact]
    public async Task An_order_placed_elsewhere_is_adopted_and_left_by_cancel_all_unless_asked()
    {
        await StartAsync();
        var own = Connector.Buy(Pair, 1, 2900);
        var exchangeId = await Exchange.BuyElsewhereAsync(2, 3000);
        await UntilAsync(() => Connector.GetOrder(exchangeId) is { IsExternal: true } && Order(own).State == OrderState.Open);
        var adopted = Connector.GetOrder(exchangeId)!.ClientOrderId;
        await Exchange.TakeAsync(Side.Sell, 0.5m, 3000);

        var results = await FinishAsync(Connector.CancelAllAsync(new CancelAllOptions { WaitForEnd = true }, TestContext.Current.CancellationToken));
        Assert.Equal([(own, CancelOutcome.Cancelled)], results.Select(result => (result.ClientOrderId, result.Outcome)));
        Assert.Equal(1, Exchange.OpenOrders);
        await FinishAsync(Connector.CancelAllAsync(new CancelAllOptions { IncludeExternal = true }, TestContext.Current.CancellationToken));

        await UntilStoryAsync(adopted, "Created, Filled 0.5, Cancelled 0.5 CancelRequested");
        await AssertAccountedForAsync();
    }

    [Fact]
    public async Task Fills_from_before_the_start_are_the_baseline_and_raise_no_event()
    {
        var exchangeId = await Exchange.BuyElsewhereAsync(2, 3000);
        await Exchange.TakeAsync(Side.Sell, 0.5m, 3000);

        await StartAsync();
        Assert.Equal((0.5m, 0.5m), (Connector.GetPosition(Pair).Amount, Connector.GetOrder(exchangeId)?.ExecutedAmount));
        await Exchange.TakeAsync(Side.Sell, 1.5m, 3000);

        await UntilStoryAsync(Connector.GetOrder(exchangeId)!.ClientOrderId, "Created, Filled 1.5, Completed 2");
        Assert.Empty(Events.OfType<ExternalFill>());
        await AssertAccountedForAsync();
    }

    [Fact]
    public async Task A_modify_changes_the_one_order_or_is_refused_and_leaves_it_untouched()
    {
        await StartAsync();
        var id = Connector.Buy(Pair, 1, 3000);
        await UntilStoryAsync(id, "Created");

        Connector.Modify(id, 2, 2900);
        await UntilAsync(() => Events.Any(each => each is OrderModified or OrderModifyRefused));
        await Exchange.TakeAsync(Side.Sell, 2, 2900);

        await UntilStoryAsync(id, Venue.ReplacesOrders ? "Created, Modified 2 at 2900, Filled 2, Completed 2" : "Created, Filled 1, Completed 1");
        Assert.Equal(Venue.ReplacesOrders ? 0 : 1, Events.OfType<OrderModifyRefused>().Count());
        await AssertAccountedForAsync();
    }

    [Fact]
    public async Task A_watched_book_follows_the_exchange()
    {
        await Exchange.OfferAsync(Side.Buy, 2, 2990);
        await StartAsync();
        var book = await Connector.WatchOrderBookAsync(Pair, TestContext.Current.CancellationToken);
        Assert.Equal((new BookLevel { Price = 2990, Amount = 2 }, null), (Assert.Single(book.Bids), book.BestAsk));

        await Exchange.OfferAsync(Side.Sell, 1, 3010);
        while (book.BestAsk is null)
        {
            book = await FinishAsync(Connector.WaitForOrderBookChangeAsync(book, TestContext.Current.CancellationToken));
        }

        Assert.Equal(3000, book.MidPrice);
    }

    [Fact]
    public async Task Stopping_ends_our_orders_leaves_others_and_sends_nothing_more()
    {
        await Exchange.BuyElsewhereAsync(1, 2800);
        await StartAsync();
        var ids = Connector.Place([Buy(1, 2900), Buy(1, 2901) with { Lifetime = ShortLife }]);
        await UntilAsync(() => ids.All(id => Order(id).State == OrderState.Open));

        Assert.Empty(await FinishAsync(Connector.StopAsync(TestContext.Current.CancellationToken)));
        var late = Connector.Buy(Pair, 1, 2900);

        Assert.All(ids, id => Assert.Equal(OrderState.Cancelled, Order(id).State));
        Assert.Equal((EndReason.Stopped, 1, 1), (Order(late).EndReason, Exchange.OpenOrders, Venue.SendsBegun));
    }

    [Fact]
    public async Task Orders_and_cancels_from_many_threads_all_end_accounted_for()
    {
        await Exchange.OfferAsync(Side.Sell, 100, 3000);
        await StartAsync();

        await Task.WhenAll(Enumerable.Range(0, 4).Select(thread => Task.Run(() =>
        {
            for (var order = 0; order < 10; order++)
            {
                var id = Connector.Buy(Pair, 0.1m, order % 2 == 0 ? 3000 : 2900 + thread);
                if (order % 4 == 1)
                {
                    Connector.Cancel(id);
                }
            }
        })));

        await UntilAsync(() => Events.OfType<OrderCompleted>().Count() == 20 && Connector.OpenOrders.Count == 8);
        Assert.Equal(2, Exchange.Position);
        await AssertAccountedForAsync();
    }
}
