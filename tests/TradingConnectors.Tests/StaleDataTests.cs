using TradingConnectors.Venues;
using static TradingConnectors.Tests.LimitedRig;

namespace TradingConnectors.Tests;

/// <summary>The venue's bound is 5 seconds, and its clock is an hour ahead of ours.</summary>
public sealed class StaleDataTests : IDisposable
{
    private readonly Rig _rig;

    public StaleDataTests()
    {
        var venue = new ScriptedVenue { DataBound = TimeSpan.FromSeconds(5), ClockOffset = TimeSpan.FromHours(1) };
        venue.Book = BookAt(venue.ExchangeTime);
        _rig = new Rig(options => (options.TradingPairs, options.Risk.PriceBand) = ([Pair], 0.02m), venue);
    }

    private DateTimeOffset Now => _rig.Venue.ExchangeTime;

    private IEnumerable<string> Changes => _rig.Events.OfType<FeedChanged>().Select(change => $"{change.Feed} {(change.IsStale ? "stale" : "fresh")}");

    public void Dispose() => _rig.Dispose();

    [Fact]
    public void A_book_whose_time_does_not_advance_is_withdrawn_and_prices_no_order()
    {
        for (var second = 0; second < 6; second++)
        {
            _rig.Venue.Feed.Report(BookAt(_rig.Venue.Book.Timestamp));
            _rig.Mark(3000);
            _rig.Pass(1);
        }

        Assert.Null(_rig.Connector.GetOrderBook(Pair));
        Assert.Equal(["the book of ETH-USD stale"], Changes);
        Assert.Equal((MarketDataKind.OrderBook, Pair), _rig.Connector.Health.StaleFeeds.Select(feed => (feed.Kind, feed.TradingPair)).Single());
        Assert.Equal(EndReason.NoMarketPrice, _rig.Try(Market()));

        _rig.Venue.Feed.Report(BookAt(Now));
        _rig.Run();

        Assert.Equal("the book of ETH-USD fresh", Changes.Last());
        Assert.Empty(_rig.Connector.Health.StaleFeeds);
    }

    [Fact]
    public void A_book_that_is_stale_does_not_fail_the_start_so_a_position_can_be_closed()
    {
        var venue = new ScriptedVenue { DataBound = TimeSpan.FromSeconds(5), Book = BookAt(Start.AddSeconds(-32)) };
        using var rig = new Rig(options => (options.TradingPairs, options.Risk.PriceBand) = ([Pair], 0.02m), venue);

        Assert.Equal((null, null), (rig.Connector.GetOrderBook(Pair), rig.Try(Close())));
        var watching = rig.Connector.WatchOrderBookAsync(Pair, CancellationToken.None);
        rig.Pass(15.1);
        Assert.EndsWith("nothing fresh.", Assert.Throws<ConnectorException>(() => rig.Finish(watching)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_price_that_arrives_old_checks_no_order()
    {
        _rig.Venue.Feed.Report(new MarketPrices { TradingPair = Pair, MarkPrice = 3000, Timestamp = Now.AddSeconds(-32) });

        Assert.Null(_rig.Connector.GetPrices(Pair));
        Assert.Equal(EndReason.NoMarkPrice, _rig.Try(Limit()));
    }

    [Fact]
    public void Prices_and_balances_say_when_they_were_true()
    {
        var started = Now;
        _rig.Pass(2);
        _rig.Mark(3001);

        Assert.Equal((Now, started), (_rig.Connector.GetPrices(Pair)!.Timestamp, _rig.Connector.GetBalance("USDC").Timestamp));
        _rig.Pass(28);
        Assert.Equal(Now, _rig.Connector.Balances.Single().Timestamp);
        Assert.Empty(_rig.Events.OfType<BalanceChanged>());
    }

    [Fact]
    public void A_confirmed_book_stays_and_wakes_nobody()
    {
        var seen = _rig.Connector.GetOrderBook(Pair)!;
        var change = _rig.Connector.WaitForOrderBookChangeAsync(seen, CancellationToken.None);
        _rig.Pass(4);

        _rig.Venue.Feed.Report(new OrderBook { TradingPair = Pair, Bids = seen.Bids, Asks = seen.Asks, Timestamp = Now });
        _rig.Pass(4);

        Assert.Equal((seen.Timestamp.AddSeconds(4), false), (_rig.Connector.GetOrderBook(Pair)!.Timestamp, change.IsCompleted));
        _rig.Pass(2);
        _rig.Venue.Feed.Report(new OrderBook { TradingPair = Pair, Bids = seen.Bids, Asks = seen.Asks, Timestamp = Now });
        Assert.Equal(Now, _rig.Finish(change).Timestamp);
    }

    [Fact]
    public void A_feed_that_does_not_come_back_with_the_stream_is_named_within_seconds()
    {
        _rig.Venue.Feed.StreamLost("Cut.");
        _rig.Pass(10);
        Assert.Equal((2, 0), (_rig.Connector.Health.StaleFeeds.Count, Changes.Count()));

        _rig.Venue.Feed.StreamRestored();
        _rig.Mark(3000);
        _rig.Pass(3.1);

        Assert.Equal(["the book of ETH-USD stale"], Changes);
    }

    [Fact]
    public void A_venue_can_withdraw_a_feed_at_once()
    {
        _rig.Venue.Feed.MarketDataLost(Pair, MarketDataKind.Prices);
        _rig.Run();

        Assert.EndsWith(
            """ "feed":"PRICES","trading_pair":"ETH-USD","stale":true,"message":"The exchange has stopped reporting the prices of ETH-USD."}""".Trim(),
            _rig.Single<FeedChanged>().ToJson(),
            StringComparison.Ordinal);
    }

    [Fact]
    public void A_venue_that_states_no_bound_keeps_its_quiet_book_unless_the_options_state_one()
    {
        using var unbounded = new Rig(options => options.TradingPairs = [Pair]);
        using var bounded = new Rig(options => (options.TradingPairs, options.MaxMarketDataAge) = ([Pair], TimeSpan.FromSeconds(2)));

        unbounded.Pass(20);
        bounded.Pass(2.1);

        Assert.Equal((true, false), (unbounded.Connector.GetOrderBook(Pair) is not null, bounded.Connector.GetOrderBook(Pair) is not null));
    }

    [Fact]
    public void Without_a_fresh_book_a_close_is_priced_from_a_fresh_mark()
    {
        _rig.Pass(6);
        _rig.Venue.OnPrices = () => Task.FromResult<MarketPrices?>(new() { TradingPair = Pair, MarkPrice = 2700, Timestamp = Now });

        Assert.Equal(2673, _rig.Order(_rig.Place(Close())).Price);
    }

    [Fact]
    public void A_close_is_never_priced_from_a_stale_mark()
    {
        _rig.Pass(6);
        _rig.Venue.OnPrices = () => Task.FromResult<MarketPrices?>(new() { TradingPair = Pair, MarkPrice = 2700, Timestamp = Now.AddSeconds(-6) });

        var id = _rig.Place(Close());
        _rig.Pass(1);

        Assert.Equal("Failed NoMarketPrice", _rig.Story(id));
    }

    [Fact]
    public void A_close_does_not_go_stale_behind_a_read_of_the_book_that_hangs()
    {
        _rig.Pass(3);
        _rig.Venue.OnBook = ScriptedVenue.Never<OrderBook>;

        var id = _rig.Place(Close());
        _rig.Pass(1.1);

        Assert.Equal(("Created", 2969.1m), (_rig.Story(id), _rig.Order(id).Price));
    }

    [Fact]
    public void Balances_that_cannot_be_read_go_stale_and_the_connector_stops_being_ready()
    {
        var working = _rig.Venue.OnAccount;
        _rig.Venue.OnAccount = () => throw new IOException("HTTP 500.");

        _rig.Pass(65);

        Assert.True(_rig.Connector.GetBalance("USDC").IsStale);
        Assert.Contains("the balances stale", Changes);
        Assert.Contains("HTTP 500.", _rig.Events.OfType<ConnectionChanged>().Last(change => !change.IsReady).Message, StringComparison.Ordinal);
        Assert.Equal((EndReason.NotReady, null), (_rig.Try(Limit()), _rig.Try(Protection())));

        _rig.Venue.OnAccount = working;
        _rig.Pass(31);

        Assert.Equal((true, false), (_rig.Connector.IsReady, _rig.Connector.GetBalance("USDC").IsStale));
        Assert.Contains("the balances fresh", Changes);
    }

    [Fact]
    public void An_account_that_the_exchange_shuts_out_is_not_ready_at_once()
    {
        _rig.Venue.OnOpenOrders = () => throw new VenueSetupException("The exchange blocks this country.");

        _rig.Pass(30);

        Assert.False(_rig.Connector.IsReady);
    }

    [Fact]
    public void A_restart_that_the_exchange_shuts_out_fails_at_once_and_leaves_the_orders()
    {
        using var bot = new Bot();
        bot.Rig.Place(Protection());
        bot.Crash();
        bot.Venue.OnAccount = () => throw new VenueSetupException("The exchange blocks this country.");

        bot.Start();

        Assert.IsType<VenueSetupException>(bot.Starting.Exception?.InnerException);
        Assert.Empty(bot.Venue.Cancels);
    }

    [Fact]
    public void No_budget_is_drawn_up_from_an_old_account()
    {
        _rig.Venue.OnAccount = () => Task.FromResult(new AccountReport { Timestamp = Now.AddSeconds(-61), Balances = _rig.Venue.Balances, Positions = [] });

        var error = Assert.Throws<ConnectorException>(() => _rig.Finish(_rig.Connector.Risk.GetBudgetAsync([Limit()])));

        Assert.Contains("61 s old", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_close_outlasts_one_failed_read_of_the_book()
    {
        using var rig = new Rig();
        var reads = 0;
        rig.Venue.OnBook = () => ++reads == 1 ? throw new IOException("HTTP 502.") : Task.FromResult(rig.Venue.Book);

        var close = rig.Place(Close());
        rig.Pass(5);

        Assert.Equal("Created", rig.Story(close));
    }

    [Fact]
    public void A_close_is_not_priced_from_a_watched_book_of_any_age_on_a_venue_without_a_bound()
    {
        using var rig = new Rig(options => options.TradingPairs = [Pair]);
        rig.Pass(600);
        var read = new TaskCompletionSource<OrderBook>();
        rig.Venue.OnBook = () => read.Task;

        var close = rig.Place(Close());
        rig.Pass(1.2);
        read.SetResult(Book(2699, 2701));
        rig.Run();

        Assert.InRange(rig.Order(close).Price!.Value, 2600, 2699);
    }

    [Fact]
    public void A_book_that_repeats_one_time_goes_stale_although_our_clock_is_slow()
    {
        var venue = new ScriptedVenue { DataBound = TimeSpan.FromSeconds(8), ClockOffset = TimeSpan.FromSeconds(-60) };
        using var rig = new Rig(options => options.TradingPairs = [Pair], venue);

        for (var second = 0; second < 40; second++)
        {
            rig.Pass(1);
            venue.Feed.Report(venue.Book);
        }

        Assert.Null(rig.Connector.GetOrderBook(Pair));
    }

    [Fact]
    public void A_balance_whose_time_stands_still_goes_stale_on_a_venue_without_a_bound()
    {
        using var rig = new Rig();
        rig.Venue.OnAccount = () => Task.FromResult(new AccountReport { Timestamp = Start, Balances = [.. rig.Venue.Balances], Positions = [] });

        rig.Pass(300);

        Assert.Equal((Start, true), (rig.Connector.GetBalance("USDC").Timestamp, rig.Connector.GetBalance("USDC").IsStale));
    }

    [Fact]
    public void No_order_is_checked_against_a_stale_balance()
    {
        var venue = new ScriptedVenue { DataBound = TimeSpan.FromSeconds(8), Rules = { new() { TradingPair = Spot, PriceTick = 1, AmountStep = 1 } } };
        using var rig = With(new PairLimits { TradingPair = Spot, MaxPosition = 3 }, venue);
        venue.OnAccount = () => Task.FromResult(new AccountReport { Timestamp = Start, Balances = [.. venue.Balances], Positions = [] });
        rig.Pass(300);
        Assert.True(rig.Connector.GetBalance("PURR").IsStale);

        Assert.Equal((false, false), (rig.Connector.IsReady, rig.Try(Limit(3) with { TradingPair = Spot }) is null));
    }

    private static OrderBook BookAt(DateTimeOffset time) =>
        new() { TradingPair = Pair, Bids = [new() { Price = 2999, Amount = 10 }], Asks = [new() { Price = 3001, Amount = 10 }], Timestamp = time };
}
