using TradingConnectors.Testing;
using static TradingConnectors.Dydx.Tests.Trader;

namespace TradingConnectors.Dydx.Tests;

/// <summary>Cancels, closes and stops, when other orders have used up what the exchange rations.</summary>
public sealed class WayOutTests : SandboxTest
{
    [Fact]
    public async Task Plain_orders_leave_a_share_of_the_stateful_allowance_to_a_stop_and_name_the_limit()
    {
        Configure = options => options.RateLimits = true;
        var trader = await StartLongAsync(1, options => options.RateLimits = new());
        var bids = new List<ClientOrderId>();
        while (bids.Count < 20)
        {
            bids.AddRange(trader.Connector.Place([Bid(), Bid()]));
            await trader.UntilAsync(() => bids.TrueForAll(id => trader.Story(id) != ""));
        }

        await trader.ExpectAsync(trader.Place(Stop()), "Created");

        Assert.Equal(2, bids.Count(id => trader.Story(id) == "Failed RateLimited"));
        Assert.Matches("allows an address 20 long-term.* in 100 blocks.* Try again in [0-9]+ s", trader.Order(bids[^1]).EndMessage);
    }

    [Fact]
    public async Task A_stop_gets_the_next_room_in_a_block_before_the_orders_that_were_waiting()
    {
        var trader = await StartLongAsync(1, options => (options.RateLimits, options.MaxRateLimitWait) = (new() { StatefulOrdersPerBlock = 1 }, TimeSpan.FromHours(1)));
        Enumerable.Range(0, 5).ToList().ForEach(_ => trader.Place(Bid()));
        await trader.UntilAsync(() => Proxy.Orders.Count == 2, advance: false);
        trader.Place(Stop());
        await trader.UntilAsync(() => trader.Venue.Connected.Broadcaster.Address.HasWaitingExit, advance: false);

        trader.Advance = Pass(250);
        await trader.UntilAsync(() => Proxy.Orders.DistinctBy(order => order.OrderId).Count() == 7);

        Assert.True(Proxy.Orders[2].ReduceOnly);
    }

    [Fact]
    public async Task A_stop_goes_first_after_an_unanswered_order_of_its_list_has_used_up_an_attempt()
    {
        var trader = await StartLongAsync(1, configureConnector: options => options.AttemptTimeout = TimeSpan.FromSeconds(8));
        var reply = new TaskCompletionSource<byte[]>();
        Proxy.Fates.Enqueue(_ => reply.Task);
        trader.Connector.Place([Bid(), Stop()]);
        await trader.UntilAsync(() => Proxy.Sent.Count == 2, advance: false);

        await Pass(8000)();
        trader.Advance = Pass(1);
        await trader.UntilAsync(() => Proxy.Sent.Count > 2);

        reply.SetResult([]);
        Assert.True(Proxy.Orders[2].ReduceOnly);
    }

    [Fact]
    public async Task Plain_orders_that_are_sent_again_queue_behind_each_other_and_not_before_a_stop()
    {
        var trader = await StartAsync();
        var reply = new TaskCompletionSource<byte[]>();
        Proxy.Fates.Enqueue(NodeProxy.LoseRequest);
        Proxy.Fates.Enqueue(_ => reply.Task);
        trader.Advance = Pass(1);

        trader.Place(Bid());
        await trader.UntilAsync(() => Proxy.Sent.Count == 2);

        var freeTurns = trader.Venue.Connected.Broadcaster.Address.PlacementTurn.CurrentCount;
        reply.SetResult([]);
        Assert.Equal(0, freeTurns);
    }

    [Fact]
    public async Task An_exit_beyond_every_count_of_ours_is_left_to_the_node_to_judge()
    {
        var trader = await StartLongAsync(2, options => options.RateLimits = new() { StatefulOrdersPer100Blocks = 1, ShortTermMessagesPer5Blocks = 1 });
        await Sandbox.OfferAsync(Side.Buy, 1, 2990);
        await trader.ExpectAsync(trader.Place(Bid()), "Created");

        var (close, stop) = (trader.Place(Close(2990)), trader.Place(Stop()));

        await trader.ExpectAsync(close, "Created, Filled 1, Completed 1");
        await trader.ExpectAsync(stop, "Created");
    }

    [Fact]
    public async Task A_burst_of_quotes_leaves_calls_to_the_node_for_a_close_and_a_cancel()
    {
        Configure = options => options.Dydx.NodeCallsPerMinute = 250;
        await Sandbox.OfferAsync(Side.Buy, 1, 2990);
        var trader = await StartLongAsync(1, options => options.RateLimits = new() { NodeCallsPerMinute = 250 });
        var quotes = trader.Connector.Place([.. Enumerable.Repeat(ShortBid(amount: 0.01m), 250)]);
        await trader.UntilAsync(() => quotes.All(id => trader.Order(id) is { State: OrderState.Open } or { IsDone: true } or { IsUnconfirmed: true }), advance: false);
        Assert.DoesNotContain(quotes, id => trader.Order(id).IsUnconfirmed);

        var close = trader.Place(Close(2990));
        var cancel = await trader.Connector.CancelAsync(quotes.First(id => !trader.Order(id).IsDone));

        Assert.Equal(CancelOutcome.Acknowledged, cancel.Outcome);
        await trader.ExpectAsync(close, "Created, Filled 1, Completed 1");
        var refused = trader.Order(quotes.First(id => trader.Order(id).IsDone));
        Assert.Equal(EndReason.RateLimited, refused.EndReason);
        Assert.Matches("allows 250 calls a minute.* Try again in [0-9]+ s", refused.EndMessage);
    }

    [Fact]
    public async Task A_close_is_prepared_within_a_short_attempt_although_the_height_cannot_be_read()
    {
        var trader = await StartLongAsync(1);
        var stall = new TaskCompletionSource();
        Proxy.Stall = stall.Task;
        Sandbox.Server.Dydx.SetIndexerLag(TimeSpan.FromMinutes(1));
        await Pass(3000)();
        var close = trader.Order(trader.Place(Close(2990)));

        var preparing = trader.Venue.Connected.PrepareAsync([close], Token).AsTask();
        await Pass(900)();
        await trader.UntilAsync(() => preparing.IsCompleted, advance: false);

        stall.SetResult();
        using var submission = await preparing;
        Assert.Single(submission.Tickets);
    }

    [Fact]
    public async Task The_price_of_a_node_that_is_behind_serves_an_exit_when_the_indexer_gives_none()
    {
        using var indexer = new IndexerProxy(Sandbox);
        var trader = await StartAsync(options => (options.IndexerUrl, options.IndexerWebSocketUrl) = (indexer.Url, Sandbox.Server.Dydx.IndexerWebSocketUrl));
        for (var block = 0; block < 8; block++)
        {
            await Sandbox.AdvanceAsync();
        }

        Sandbox.Server.Dydx.SetNodeLag(8);
        Enumerable.Range(0, 100).ToList().ForEach(_ => indexer.Losses.Enqueue(true));

        var prices = await trader.Venue.Session.MarketQueries.GetPricesAsync(Pair, Token);

        Assert.Equal(3000, prices?.MarkPrice);
    }

    [Fact]
    public async Task The_account_states_the_limit_on_open_orders_of_its_equity_tier()
    {
        Configure = options => (options.RateLimits, options.Accounts) = (true, [new() { Balance = 2000 }, new()]);
        var trader = await StartAsync();

        var limit = (await trader.Venue.Session.Account.GetAccountAsync(Token)).OpenOrderLimit;

        Assert.Equal((40, 35 * SteppedSandbox.BlockInterval), (limit?.Count, limit?.ShortTermLifetime));
    }

    [Fact]
    public async Task A_position_keeps_a_slot_of_the_equity_tier_for_its_stop()
    {
        Configure = options => (options.RateLimits, options.Accounts) = (true, [new() { Balance = 90 }, new()]);
        var trader = await StartLongAsync(0.01m);
        var bids = new List<ClientOrderId>();
        while (bids.Count < 10)
        {
            bids.Add(trader.Place(Bid(amount: 0.001m)));
            await trader.UntilAsync(() => trader.Story(bids[^1]) != "");
        }

        await trader.ExpectAsync(trader.Place(Stop() with { Amount = 0.01m }), "Created");

        Assert.Equal(EndReason.OpenOrderLimit, trader.Order(bids[^1]).EndReason);
        Assert.Contains("too many open orders", trader.Order(bids[^1]).EndMessage);
    }

    [Fact]
    public async Task While_the_indexer_is_far_behind_a_market_exit_is_priced_from_the_node_and_an_entry_is_refused()
    {
        var trader = await StartLongAsync(1, configureConnector: options => options.TradingPairs = [Pair]);
        await Sandbox.OfferAsync(Side.Sell, 1, 3010);
        Sandbox.Server.Dydx.SetIndexerLag(TimeSpan.FromSeconds(32));
        Sandbox.Server.Dydx.SetPrice(Pair, 2700);
        await Sandbox.Counterparty.PlaceAsync(Side.Buy, 1, 2699);
        trader.Advance = Pass(500);
        await trader.UntilAsync(() => !trader.Connector.IsReady);

        var (entry, exit) = (trader.Connector.Buy(Pair, 1), trader.Place(Close()));

        await trader.UntilAsync(() => trader.Order(exit).IsDone || Proxy.Verdicts.Count == 2, advance: false);
        await trader.ExpectAsync(exit, "Created, Filled 1, Completed 1");
        Assert.Equal((2673m, "Failed NotReady"), (trader.Order(exit).Price, trader.Story(entry)));
    }

    [Fact]
    public async Task A_geo_block_while_running_ends_readiness_and_leaves_cancels_and_exits_working()
    {
        await Sandbox.OfferAsync(Side.Buy, 1, 2990);
        var trader = await StartLongAsync(1);
        var resting = trader.Place(Bid());
        await trader.ExpectAsync(resting, "Created");
        var deadline = Sandbox.Time.GetUtcNow().AddMinutes(50);

        Sandbox.Server.Dydx.SetGeoBlocked(true);
        Sandbox.Server.Dydx.SetPrice(Pair, 2995);
        await trader.UntilAsync(() => !trader.Connector.IsReady || Sandbox.Time.GetUtcNow() > deadline);

        Assert.False(trader.Connector.IsReady);
        trader.Connector.Cancel(resting);
        await trader.ExpectAsync(resting, "Created, Cancelled 0 CancelRequested");
        await trader.ExpectAsync(trader.Place(Close()), "Created, Filled 1, Completed 1");

        Sandbox.Server.Dydx.SetGeoBlocked(false);
        await trader.UntilAsync(() => trader.Connector.IsReady);
    }

    [Fact]
    public async Task Market_exits_fill_although_the_node_is_twelve_blocks_behind()
    {
        var trader = await StartLongAsync(3);
        await Sandbox.OfferAsync(Side.Buy, 3, 2990);
        Sandbox.Server.Dydx.SetNodeLag(12);
        await trader.Venue.Session.Clock.ReadNodeAsync(Token);

        for (var exits = 0; exits < 3; exits++)
        {
            await trader.ExpectAsync(trader.Place(Close()), "Created, Filled 1, Completed 1");
        }
    }

    [Fact]
    public async Task An_exit_fills_although_the_node_and_the_indexer_have_fallen_behind_together()
    {
        var trader = await StartLongAsync(1);
        await Sandbox.OfferAsync(Side.Buy, 1, 2990);
        Sandbox.Server.Dydx.SetIndexerLag(12 * SteppedSandbox.BlockInterval);
        Sandbox.Server.Dydx.SetNodeLag(12);
        Sandbox.Time.Advance(12 * SteppedSandbox.BlockInterval);

        var exit = trader.Place(Close(2990));
        await trader.UntilAsync(() => Proxy.Verdicts.Count == 2, advance: false);
        Sandbox.Server.Dydx.SetIndexerLag(TimeSpan.Zero);
        Sandbox.Server.Dydx.SetNodeLag(0);

        await trader.ExpectAsync(exit, "Created, Filled 1, Completed 1");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_connector_that_starts_while_the_indexer_is_far_behind_is_not_ready_and_can_close_a_position(bool hasJournal)
    {
        var journal = hasJournal ? new MemoryJournal() : null;
        await (await StartLongAsync(1, configureConnector: options => options.Journal = journal)).DisposeAsync();
        await Sandbox.OfferAsync(Side.Buy, 1, 2990);
        Sandbox.Server.Dydx.SetIndexerLag(TimeSpan.FromSeconds(32));
        Sandbox.Time.Advance(TimeSpan.FromSeconds(40));

        var trader = await StartAsync(configureConnector: options => (options.Journal, options.TradingPairs) = (journal, [Pair])).WaitAsync(Patience, Token);

        Assert.False(trader.Connector.IsReady);
        var exit = trader.Place(Close());
        await trader.UntilAsync(() => trader.Order(exit).IsDone || Proxy.Verdicts.Count == 2, advance: false);
        Sandbox.Server.Dydx.SetIndexerLag(TimeSpan.Zero);
        await trader.UntilAsync(() => trader.Order(exit).IsDone);
        Assert.Equal(OrderState.Filled, trader.Order(exit).State);
    }

    [Fact]
    public async Task A_quote_lives_as_long_as_the_window_of_a_node_that_is_behind_allows_and_can_be_cancelled()
    {
        Sandbox.Server.Dydx.SetNodeLag(20);
        var trader = await StartAsync();

        var id = trader.Place(Bid() with { Lifetime = 35 * SteppedSandbox.BlockInterval });

        await trader.ExpectAsync(id, "Created", advance: false);
        Assert.Equal(Sandbox.Height + 20, Assert.Single(Proxy.Orders).GoodTilBlock);
        Assert.Equal(CancelOutcome.Acknowledged, (await trader.Connector.CancelAsync(id)).Outcome);
    }

    [Fact]
    public async Task An_order_that_no_good_til_block_could_carry_through_the_node_fails_unsent_and_names_it()
    {
        Sandbox.Server.Dydx.SetNodeLag(45);
        var trader = await StartAsync();

        var id = trader.Place(ShortBid());

        await trader.ExpectAsync(id, "Failed NotPrepared");
        Assert.Contains($"the node at {Proxy.Url.Authority} is 45 blocks behind", trader.Order(id).EndMessage);
        Assert.Empty(Proxy.Sent);
    }

    [Fact]
    public async Task A_close_goes_out_as_soon_as_a_node_that_was_behind_has_caught_up()
    {
        await Sandbox.OfferAsync(Side.Buy, 1, 2990);
        var trader = await StartLongAsync(1);
        Sandbox.Server.Dydx.SetNodeLag(45);
        await trader.Venue.Session.Clock.ReadNodeAsync(Token);
        Assert.InRange(trader.Venue.Session.Clock.NodeLag, 40u, 45u);

        Sandbox.Server.Dydx.SetNodeLag(0);

        await trader.ExpectAsync(trader.Place(Close(2990)), "Created, Filled 1, Completed 1");
    }

    [Fact]
    public async Task An_immediate_order_that_never_showed_does_not_blame_the_book()
    {
        await Sandbox.OfferAsync(Side.Sell, 1, 3000);
        var trader = await StartAsync();
        Proxy.Fates.Enqueue(NodeProxy.Swallow);

        var id = trader.Connector.Buy(Pair, 1);

        await trader.ExpectAsync(id, "Created, Cancelled 0 Expired");
        Assert.Contains($"The node at {Proxy.Url.Authority} admitted the order, but it expired without showing", trader.Order(id).EndMessage);
    }
}
