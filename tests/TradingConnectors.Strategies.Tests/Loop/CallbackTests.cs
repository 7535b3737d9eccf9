using static TradingConnectors.Strategies.Tests.Probe;

namespace TradingConnectors.Strategies.Tests;

public sealed class CallbackTests : IDisposable
{
    private readonly Rig _rig = new();

    [Fact]
    public void An_order_is_among_the_open_ones_at_once_and_its_events_follow_in_order()
    {
        IReadOnlyList<StrategyOrder> open = [];
        var probe = _rig.Start(new Probe
        {
            Starting = p =>
            {
                p.Main.Buy("eth-usd", 1.00049m, 2_900.06m);
                open = p.Main.OpenOrders;
            },
        });
        _rig.Test.SetPrice(Eth, 2_890);

        Assert.Equal((Eth, 1m, 2_900m, 1m, OrderState.PendingCreate), (open[0].TradingPair, open[0].Amount, open[0].Price!.Value, open[0].RemainingAmount, open[0].State));
        Assert.Equal([typeof(OrderCreated), typeof(OrderFilled), typeof(OrderCompleted)], probe.Own.Select(e => e.GetType()));
        Assert.All(probe.Own, e => Assert.Equal(open[0].ClientOrderId, e.ClientOrderId));
        Assert.Empty(probe.Main.OpenOrders);
    }

    [Fact]
    public void A_position_is_closed_once_however_often_that_is_asked_for()
    {
        List<ClientOrderId?> closes = [];
        _rig.Start(new Probe
        {
            Starting = p => p.Main.Sell(Eth, 2),
            AnyEvent = (p, _) => closes.AddRange(p.Main.ClosePosition("eth-usd", "out"), p.Main.ClosePosition(Eth)),
        });
        _rig.Test.Advance(TimeSpan.FromSeconds(5));

        var close = _rig.Test.Connector.GetOrder(Assert.Single(closes.OfType<ClientOrderId>()))!;
        Assert.Equal((Side.Buy, 2, true, "out", 0), (close.Side, close.ExecutedAmount, close.ReduceOnly, close.Tag, _rig.Position("local")));
    }

    [Fact]
    public void Every_kind_of_ending_also_reaches_the_one_callback_for_endings()
    {
        var probe = _rig.Start(new Probe { Starting = p => _ = (p.Main.Buy(Eth, 0), p.Main.Buy(Eth, 1), p.Main.Buy(Eth, 1, 2_000)) });
        _rig.Test.Connector.Buy(Eth, 0);
        _rig.Test.Stop();

        Assert.Equal([typeof(OrderFailed), typeof(OrderCompleted), typeof(OrderCancelled)], probe.Ended.Select(e => e.GetType()));
    }

    [Fact]
    public void A_fill_shows_the_position_and_orders_as_of_itself_while_the_connector_is_ahead()
    {
        List<(decimal Seen, int Open, decimal Live)> seen = [];
        _rig.Start(new Probe
        {
            Starting = p => Array.ForEach([2_950m, 2_940m, 2_930m], price => p.Main.Buy(Eth, 1, price)),
            Filled = (p, _) => seen.Add((p.Main.GetPosition(Eth).Amount, p.Main.OpenOrders.Count, p.Main.Live.GetPosition(Eth).Amount)),
        });
        _rig.Test.SetPrice(Eth, 2_900);

        Assert.Equal([(1m, 2, 3m), (2m, 1, 3m), (3m, 0, 3m)], seen);
    }

    [Fact]
    public void A_strategy_that_closes_when_its_stop_is_gone_sends_no_second_close_after_a_stop_out()
    {
        var closes = 0;
        var probe = _rig.Start(new Probe
        {
            Starting = p => p.Main.Buy(Eth, 1),
            Filled = (p, fill) => p.State.Order ??= p.Main.Place(StopLoss(fill.Amount, 2_950)),
            AnyEvent = (p, _) => closes += p.State.Order is not null && p.Main.OpenOrders.Count == 0 && p.Main.GetPosition(Eth).Amount != 0 ? 1 : 0,
        });
        _rig.Test.SetPrice(Eth, 2_940);

        Assert.Equal(2, probe.Own.OfType<OrderFilled>().Count());
        Assert.Equal((0m, 0), (_rig.Position("local"), closes));
    }

    [Fact]
    public void A_balance_never_includes_a_fill_that_the_strategy_has_not_been_told_of()
    {
        decimal? atCreation = null;
        var probe = _rig.Start(new Probe
        {
            Starting = p => p.Main.Buy(Eth, 100),
            AnyEvent = (p, e) => atCreation ??= e is OrderCreated ? p.Main.GetBalance("usdc").Total : null,
        });

        Assert.Equal(1_000_000m, atCreation);
        Assert.Equal(_rig.Test.Exchange.GetBalance("local").Total, probe.Main.GetBalance("USDC").Total);
        Assert.NotEqual(1_000_000m, probe.Main.GetBalance("USDC").Total);
    }

    [Fact]
    public void Another_programs_order_moves_the_position_and_reaches_only_the_callback_for_all_events()
    {
        var fills = 0;
        var probe = _rig.Start(new Probe { AnyEvent = (_, e) => fills += e is OrderFilled or ExternalFill ? 1 : 0 });
        _rig.Test.Connector.Buy(Eth, 2);
        _rig.Test.Exchange.Place("local", new OrderRequest { TradingPair = Eth, Side = Side.Buy, Type = OrderType.Market, Amount = 1 });
        _rig.Test.Connector.Buy(Eth, 1, 2_000);
        _rig.Test.RunUntilIdle();

        Assert.Equal((2, 3m), (fills, probe.Main.Positions.Single().Amount));
        Assert.Empty(probe.Own);
        Assert.Empty(probe.Main.OpenOrders);
    }

    [Fact]
    public void Books_trades_and_prices_arrive_for_the_watched_pair()
    {
        List<decimal?> mids = [];
        var probe = _rig.Start(new Probe
        {
            Starting = p =>
            {
                p.Main.WatchOrderBook(Eth);
                p.Main.WatchOrderBook("eth-usd");
                p.Main.WatchTrades(Eth);
                p.Main.WatchPrices(Eth);
            },
            Book = (_, book) => mids.Add(book.MidPrice),
        });
        _rig.Test.SetPrice("BTC-USD", 50_000);
        _rig.Test.SetPrice(Eth, 3_100);

        Assert.Equal([3_000m, 3_100m], mids);
        Assert.Equal(3_100m, Assert.Single(probe.Trades).Price);
        Assert.Equal(3_100m, probe.Main.GetPrices(Eth)?.MarkPrice);
    }

    [Fact]
    public void Timers_run_on_the_venues_clock_until_they_are_disposed()
    {
        List<string> calls = [];
        var start = _rig.Test.Now;
        _rig.Start(new Probe
        {
            Starting = p =>
            {
                var repeating = p.Repeat(TimeSpan.FromSeconds(10), () => calls.Add($"every {(p.Time - start).TotalSeconds}"));
                p.Once(start.AddSeconds(25), repeating.Dispose);
                p.Once(start.AddYears(-1), () => calls.Add("past"));
                p.Once(DateTimeOffset.MaxValue, () => calls.Add("never"));
            },
        });
        _rig.Test.Advance(Minute);

        Assert.Equal(["past", "every 10", "every 20"], calls);
    }

    [Fact]
    public void Candles_start_with_the_history_and_the_series_keeps_its_length()
    {
        _rig.Test.SetCandles(Eth, Minute, [3_001, 3_002, 3_003, 3_004]);
        var probe = _rig.Start(new Probe { Starting = p => p.Main.WatchCandles(Eth, Minute, history: 3), Candle = (p, _) => p.Main.Buy(Eth, 1) });
        _rig.Test.PlayCandles(Eth, Minute, [3_005, 3_006]);

        Assert.Equal(["3002 3003 3004", "3003 3004 3005", "3004 3005 3006"], probe.Candles);
        Assert.Equal(3m, _rig.Position("local"));
    }

    [Fact]
    public void An_unknown_pair_fails_the_start_before_any_order_goes_out()
    {
        Action<Probe>[] mistakes = [p => p.Main.WatchOrderBook("ETH-USDT"), p => p.Main.WatchCandles("ETH-USDT", Minute, 1), p => p.Main.GetPosition("ETH-USDT"), p => p.Main.Buy("ETH-USDT", 1)];
        foreach (var mistake in mistakes)
        {
            var error = Assert.Throws<StrategyException>(() => _rig.Start(new Probe { Starting = (p => p.Main.Buy(Eth, 1)) + mistake }));

            Assert.Matches("'ETH-USDT'.*ETH-USD", error.Message);
        }

        Assert.Empty(_rig.Test.Events.OfType<OrderEvent>());
    }

    [Fact]
    public void Misuse_is_refused_inside_the_callback_with_its_cause()
    {
        var request = new OrderRequest { TradingPair = Eth, Side = Side.Buy, Amount = 1, Price = 2_000 };

        AssertRefused("use its Tag", p => p.Main.Place(request with { ClientOrderId = new("mine") }));
        AssertRefused("at most 256 characters", p => p.Main.Place(request with { Tag = new string('x', 257) }));
        AssertRefused("cannot give candles of 00:00:00.5", p => p.Main.WatchCandles(Eth, TimeSpan.FromSeconds(0.5), 1));
        AssertRefused("shorter history", p => Array.ForEach([1, 2], history => p.Main.WatchCandles(Eth, Minute, history)));
        AssertRefused("no connector 'hedge', only local", p => p.Named("hedge"));
        AssertRefused("2,000 open orders", p => Enumerable.Range(0, 2_001).ToList().ForEach(_ => p.Main.Place(request)));
        AssertRefused("10,000 timers", p => Enumerable.Range(0, 10_001).ToList().ForEach(_ => p.Repeat(Minute, () => { })));

        void AssertRefused(string cause, Action<Probe> misuse) =>
            Assert.Contains(cause, Assert.ThrowsAny<SystemException>(() => _rig.Start(new Probe { Starting = misuse })).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_order_from_outside_a_callback_is_refused()
    {
        var probe = _rig.Start(new Probe());

        Assert.Contains("only inside its callbacks", Assert.Throws<InvalidOperationException>(() => probe.Main.Buy(Eth, 1)).Message, StringComparison.Ordinal);
        Assert.Contains("not in the constructor", Assert.Throws<InvalidOperationException>(() => new Probe().Main).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_order_that_is_cancelled_in_its_own_callback_fails_unsent()
    {
        var probe = _rig.Start(new Probe { Starting = p => p.Main.Cancel(p.Main.Buy(Eth, 1)) });

        Assert.Equal(EndReason.CancelledBeforeSending, Assert.IsType<OrderFailed>(Assert.Single(probe.Own)).Reason);
        Assert.Equal(0m, _rig.Position("local"));
    }

    [Fact]
    public void A_modification_and_attached_exits_reach_the_connector_which_answers_for_the_venue()
    {
        var entry = new OrderRequest { TradingPair = Eth, Side = Side.Buy, Amount = 1, Price = 2_000 };
        var probe = _rig.Start(new Probe
        {
            Starting = p =>
            {
                p.Main.PlaceWithExits(entry, [StopLoss(1, 1_900)]);
                p.Main.Modify(p.Main.Place(entry), 2, 2_001);
            },
        });

        Assert.Equal([EndReason.Unsupported, EndReason.Unsupported], probe.Own.OfType<OrderFailed>().Select(failed => failed.Reason));
        Assert.Single(_rig.Test.Events.OfType<OrderModifyRefused>());
        Assert.Equal((2_000m, null), (probe.Main.OpenOrders.Single().Price, probe.Main.OpenOrders.Single().Change));
    }

    [Fact]
    public void Each_callback_says_which_of_several_connectors_it_comes_from()
    {
        using var rig = new Rig("maker", "hedge");
        var probe = rig.Start(new Probe
        {
            Starting = p => p.Main.Buy(Eth, 1, 2_950),
            Filled = (p, fill) => p.State.Order = p.From == p.Main ? p.Named("HEDGE").Sell(Eth, fill.Amount) : p.State.Order,
        });
        rig.Test.SetPrice(Eth, 2_940);

        Assert.Equal((1m, -1m), (rig.Position("maker"), rig.Position("hedge")));
        Assert.Equal(-1m, probe.Named("hedge").GetPosition(Eth).Amount);
    }

    public void Dispose() => _rig.Dispose();
}
