using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

public class PlacingTests
{
    public static TheoryData<string, EndReason, string> BadOrders => new()
    {
        { "pair", EndReason.UnknownPair, "lists no pair 'DOGE-USD'" },
        { "dust", EndReason.BelowMinimum, "under the smallest on ETH-USD, 0.0001" },
        { "value after rounding", EndReason.BelowMinimum, "worth 9.9 after rounding, under the minimum of 10" },
        { "negative amount", EndReason.InvalidOrder, "not -1" },
        { "huge amount", EndReason.InvalidOrder, "at most 10^14" },
        { "huge price", EndReason.InvalidOrder, "at most 10^14" },
        { "zero price", EndReason.InvalidOrder, "price must be above 0" },
        { "price under a tick", EndReason.InvalidOrder, "under the lowest on ETH-USD, 0.01" },
        { "no price", EndReason.InvalidOrder, "needs a price" },
        { "priced market", EndReason.InvalidOrder, "takes no price" },
        { "slippage on a limit", EndReason.InvalidOrder, "Only a market order" },
        { "slippage in percent", EndReason.InvalidOrder, "0.01 for one percent" },
        { "lifetime of an IOC", EndReason.InvalidOrder, "takes no lifetime" },
        { "endless lifetime", EndReason.InvalidOrder, "at most 90 days" },
    };

    private static OrderRequest Market => Limit() with { Type = OrderType.Market, Price = null };

    [Fact]
    public void An_order_is_tracked_when_Buy_returns_and_is_sent_afterwards()
    {
        using var rig = new Rig();
        var reply = rig.HoldReply();

        var id = rig.Connector.Buy("eth-usd", 1, 3000);

        Assert.Empty(rig.Venue.Requests);
        Assert.Equal((OrderState.PendingCreate, "ETH-USD"), (rig.Order(id).State, rig.Order(id).TradingPair));
        rig.Run();
        Assert.Equal((OrderState.PendingSubmit, ""), (rig.Order(id).State, rig.Story(id)));
        reply.SetResult(SendResult.Answered([Open()]));
        rig.Run();
        Assert.Equal((OrderState.Open, "Created"), (rig.Order(id).State, rig.Story(id)));
        Assert.Equal(id, rig.Connector.GetOrder(IdOf("w1"))?.ClientOrderId);
        Assert.True(rig.Venue.Requests[0].IsReleased);
    }

    [Theory]
    [MemberData(nameof(BadOrders))]
    public void A_bad_order_gets_an_id_and_a_failure_that_names_the_rule(string fault, EndReason reason, string words)
    {
        using var rig = new Rig();

        var id = rig.Place(fault switch
        {
            "pair" => Limit() with { TradingPair = "DOGE-USD" },
            "dust" => Limit(0.00009m),
            "value after rounding" => Limit(0.00339m),
            "negative amount" => Limit(-1),
            "huge amount" => Limit(decimal.MaxValue),
            "huge price" => Limit() with { Price = decimal.MaxValue, Side = Side.Sell },
            "zero price" => Limit() with { Price = 0 },
            "price under a tick" => Limit() with { Price = 0.001m },
            "no price" => Limit() with { Price = null },
            "priced market" => Limit() with { Type = OrderType.Market },
            "slippage on a limit" => Limit() with { MaxSlippage = 0.01m },
            "slippage in percent" => Market with { MaxSlippage = 5 },
            "lifetime of an IOC" => Ioc() with { Lifetime = TimeSpan.FromSeconds(1) },
            _ => Limit() with { Lifetime = TimeSpan.MaxValue },
        });

        Assert.Equal($"Failed {reason}", rig.Story(id));
        Assert.Contains(words, rig.Single<OrderFailed>().Message);
        Assert.Empty(rig.Venue.Requests);
    }

    [Fact]
    public void What_the_venue_cannot_do_fails_unsent_in_the_venues_words()
    {
        using var rig = new Rig();
        rig.Venue.OnCheck = _ => new Refusal(EndReason.Unsupported, "No such orders here.");

        var id = rig.Place(Limit());

        Assert.Equal(("Failed Unsupported", "No such orders here."), (rig.Story(id), rig.Order(id).EndMessage));
        Assert.Empty(rig.Venue.Requests);
    }

    [Theory]
    [InlineData(Side.Buy, "2600.55", "2600.5")]
    [InlineData(Side.Sell, "2600.55", "2600.6")]
    [InlineData(Side.Buy, "2600.59", "2600.5")]
    [InlineData(Side.Sell, "9999.91", "10000")]
    [InlineData(Side.Buy, "123456.7", "123456")]
    [InlineData(Side.Sell, "123456", "123456")]
    [InlineData(Side.Sell, "25.201", "25.21")]
    [InlineData(Side.Sell, "25.20", "25.2")]
    public void A_price_obeys_both_tick_and_digit_rules_and_never_gets_worse(Side side, string asked, string sent)
    {
        using var rig = new Rig();
        var request = Limit(1.23459m) with { Side = side, Price = decimal.Parse(asked, System.Globalization.CultureInfo.InvariantCulture) };

        rig.Connector.Place(request);
        rig.Connector.Place([request with { Type = OrderType.PostOnly }, request with { Type = OrderType.ImmediateOrCancel }]);
        rig.Run();

        var orders = rig.Venue.Requests.SelectMany(made => made.Orders).Select(order => FormattableString.Invariant($"{order.Amount} at {order.Price}"));
        Assert.Equal(Enumerable.Repeat($"1.2345 at {sent}", 3), orders);
    }

    [Fact]
    public void A_market_order_is_priced_when_it_is_sent_within_its_slippage_bound()
    {
        using var rig = new Rig(options => options.MaxSlippage = 0.005m);

        var buy = rig.Connector.Buy(Pair, 1);
        var sell = rig.Connector.Place(Market with { Side = Side.Sell, MaxSlippage = 0.001m });
        Assert.Null(rig.Order(buy).Price);
        rig.Venue.Book = Book(bid: 3100.7m, ask: 3101.3m);
        rig.Run();

        // 3116.8065 rounds down and 3097.5993 up, so neither bound is passed.
        Assert.Equal((3116.8m, 3097.6m), (rig.Order(buy).Price, rig.Order(sell).Price));
    }

    [Fact]
    public void A_market_order_does_not_trust_a_watched_book_that_has_gone_quiet()
    {
        using var rig = new Rig(options => options.TradingPairs = [Pair]);
        rig.Venue.Book = Book(bid: 1999, ask: 2000);

        var fresh = rig.Place(Market);
        rig.Pass(3);
        var later = rig.Place(Market);

        Assert.Equal((3031m, 2020m), (rig.Order(fresh).Price, rig.Order(later).Price));
    }

    [Fact]
    public void A_market_order_without_a_price_or_under_the_minimum_fails_alone()
    {
        using var rig = new Rig();
        rig.Venue.Book = Book(bid: 2999, ask: null);

        var ids = rig.Connector.Place([Market, Market with { Side = Side.Sell, Amount = 0.001m }, Limit()]);
        rig.Run();

        Assert.Equal(["Failed NoMarketPrice", "Failed BelowMinimum", "Created"], ids.Select(rig.Story));
    }

    [Fact]
    public void A_reduce_only_order_keeps_its_flag_and_may_close_less_than_the_minimum()
    {
        using var rig = new Rig();

        rig.Place(Ioc(0.0001m) with { ReduceOnly = true });

        Assert.True(Assert.Single(rig.Venue.Requests[0].Orders).ReduceOnly);
    }

    [Fact]
    public void A_batch_goes_in_as_few_requests_as_the_venue_allows_without_its_bad_orders()
    {
        using var rig = new Rig();

        var ids = rig.Connector.Place([Limit(1), Limit(0), Limit(2), Limit(3), Limit(4)]);
        rig.Run();

        Assert.Equal([[1m, 2m, 3m], [4m]], rig.Venue.Requests.Select(request => request.Orders.Select(order => order.Amount).ToArray()));
        Assert.Equal(["Created", "Failed InvalidOrder", "Created", "Created", "Created"], ids.Select(rig.Story));
    }

    [Fact]
    public void An_order_before_the_start_fails_as_not_ready()
    {
        using var rig = new Rig(start: false);

        var id = rig.Place(Limit());
        rig.Finish(rig.Connector.StartAsync(CancellationToken.None));

        Assert.Equal("Failed NotReady", rig.Story(id));
        Assert.Empty(rig.Venue.Requests);
    }

    [Fact]
    public void A_full_queue_fails_the_next_order_and_takes_more_once_it_has_drained()
    {
        using var rig = new Rig(options => options.MaxQueuedOrders = 2);

        var ids = rig.Connector.Place([Limit(), Limit(), Limit()]);
        rig.Run();

        Assert.Equal(["Created", "Created", "Failed QueueFull", "Created"], ids.Append(rig.Place(Limit())).Select(rig.Story));
    }

    [Fact]
    public void An_order_that_waited_too_long_never_goes_out()
    {
        using var rig = new Rig(options => (options.MaxRequestsInFlight, options.MaxQueueTime) = (1, TimeSpan.FromSeconds(2)));
        rig.HoldReply();
        rig.Place(Limit());

        var id = rig.Place(Limit());
        rig.Pass(1.9);
        Assert.Equal(OrderState.PendingCreate, rig.Order(id).State);
        rig.Pass(0.1);

        Assert.Equal("Failed QueuedTooLong", rig.Story(id));
        Assert.Single(rig.Venue.Requests);
    }

    [Fact]
    public void A_waiting_order_goes_out_when_a_slot_is_free()
    {
        using var rig = new Rig(options => options.MaxRequestsInFlight = 1);
        var reply = rig.HoldReply();
        rig.Place(Limit());
        rig.Place(Limit());
        Assert.Single(rig.Venue.Requests);

        reply.SetResult(SendResult.Answered([Open()]));
        rig.Run();

        Assert.Equal(2, rig.Venue.Requests.Count);
    }

    [Fact]
    public void An_order_that_the_venue_cannot_prepare_fails_unsent()
    {
        using var rig = new Rig();
        rig.Venue.OnPrepare = () => throw new IOException("The height is unknown.");

        var id = rig.Place(Limit());

        Assert.Equal("Failed NotPrepared", rig.Story(id));
        Assert.EndsWith("The height is unknown.", rig.Order(id).EndMessage);
    }

    [Fact]
    public void Client_ids_do_not_repeat_across_restarts_at_the_same_instant()
    {
        var ids = Enumerable.Range(0, 50).Select(_ =>
        {
            using var rig = new Rig(options => options.ClientOrderIdPrefix = "bot");
            return rig.Place(Limit()).ToString();
        }).ToList();

        Assert.Distinct(ids);
        Assert.All(ids, id => Assert.StartsWith("bot-", id));
    }

    [Fact]
    public void A_supplied_id_and_tag_are_echoed_and_a_used_id_places_nothing()
    {
        using var rig = new Rig();
        var request = Limit() with { ClientOrderId = new ClientOrderId("mine"), Tag = "entry" };

        Assert.Equal(request.ClientOrderId, rig.Place(request));
        var error = Assert.Throws<ArgumentException>(() => rig.Connector.Place([Limit(), request]));

        Assert.Contains("'mine' is already in use", error.Message);
        Assert.Equal("entry", rig.Single<OrderCreated>().Tag);
        Assert.Single(rig.Connector.OpenOrders);
    }

    [Fact]
    public void A_generated_id_never_takes_one_that_its_batch_supplies()
    {
        using var rig = new Rig();
        var next = new ClientOrderId(rig.Place(Limit()).ToString()[..^1] + "2");

        var ids = rig.Connector.Place([Limit(), Limit() with { ClientOrderId = next }]);

        Assert.Equal(next, ids[1]);
        Assert.NotEqual(next, ids[0]);
    }

    [Fact]
    public void Misuse_throws_and_tracks_nothing()
    {
        using var rig = new Rig();

        Assert.Throws<ArgumentNullException>(() => rig.Connector.Buy(null!, 1, 1));
        Assert.Throws<ArgumentNullException>(() => rig.Connector.Place([Limit(), null!]));
        Assert.Throws<ArgumentException>(() => rig.Connector.Place(Limit() with { Side = (Side)7 }));
        Assert.Throws<ArgumentException>(() => rig.Connector.Place(Limit() with { Tag = new string('x', 257) }));
        Assert.Throws<ArgumentException>(() => new ClientOrderId("two words"));
        Assert.Empty(rig.Connector.OpenOrders);
    }

    [Fact]
    public void A_pair_goes_to_the_venue_in_the_venues_spelling()
    {
        using var rig = new Rig();

        rig.Connector.Buy("KPEPE-usd", 10_000, 0.01m);
        rig.Run();

        Assert.Equal("kPEPE-USD", rig.Venue.Requests[0].Orders[0].TradingPair);
    }

    [Fact]
    public void A_submission_that_is_ready_too_late_is_released_unsent()
    {
        using var rig = new Rig();
        var signing = new TaskCompletionSource();
        rig.Venue.OnPrepare = () => signing.Task;
        var id = rig.Place(Limit());

        rig.Pass(5);
        signing.SetResult();
        rig.Run();

        Assert.Equal(("Failed NotPrepared", true, 0), (rig.Story(id), rig.Venue.Requests[0].IsReleased, rig.Venue.Requests[0].Sends.Count));
    }

    [Theory]
    [InlineData(true, new[] { 2, 1, 1 })]
    [InlineData(false, new[] { 3, 1 })]
    public void Post_only_orders_travel_apart_where_the_exchange_favours_that(bool isFavoured, int[] sizes)
    {
        using var rig = new Rig(venue: new ScriptedVenue { FavoursPostOnly = isFavoured });
        var quote = Limit() with { Type = OrderType.PostOnly };

        var ids = rig.Connector.Place([quote, quote, Limit(), quote]);
        rig.Run();

        Assert.Equal(sizes, rig.Venue.Requests.Select(request => request.Orders.Count));
        Assert.Equal(ids, rig.Venue.Requests.SelectMany(request => request.Orders).Select(order => order.ClientOrderId));
    }
}
