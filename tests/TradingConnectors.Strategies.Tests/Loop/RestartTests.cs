using TradingConnectors.Local;
using static TradingConnectors.Strategies.Tests.Probe;

namespace TradingConnectors.Strategies.Tests;

public sealed class RestartTests : IDisposable
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    private readonly Rig _rig = new("home", "other");

    [Fact]
    public void The_fills_of_the_downtime_come_once_after_the_start_and_before_any_timer()
    {
        _rig.Start(new Probe { Starting = p => p.State.Order = p.Main.Buy(Eth, 1, 2_950) });
        _rig.Crash();
        _rig.Test.SetPrice(Eth, 2_940);
        List<string> calls = [];

        var probe = _rig.Start(Reporter());
        _rig.Crash();
        _rig.Start(Reporter());

        Assert.Equal(["start 0 1", "fill 1 0", "timer 1 0", "start 1 0", "timer 1 0"], calls);
        Assert.Equal(probe.State.Order, probe.Own[0].ClientOrderId);

        Probe Reporter() => new()
        {
            Starting = p =>
            {
                Report(p, "start");
                p.Once(p.Time, () => Report(p, "timer"));
            },
            Filled = (p, _) => Report(p, p.State.Count++ == 0 ? "fill" : "repeat"),
        };

        void Report(Probe p, string callback) => calls.Add($"{callback} {(int)p.Main.GetPosition(Eth).Amount} {p.Main.OpenOrders.Count}");
    }

    [Theory]
    [InlineData("home")]
    [InlineData("other")]
    public void No_order_leaves_before_its_state_is_stored_so_a_crash_then_repeats_nothing(string account)
    {
        _rig.Start(BuysOnce());
        _rig.Stall("home");
        _rig.Test.Advance(2 * Second);
        Assert.Equal(0m, _rig.Position(account));
        _rig.Crash();

        _rig.Start(BuysOnce());
        _rig.Test.Advance(Minute);

        Assert.Equal(1m, _rig.Position(account));

        Probe BuysOnce() => new() { Starting = p => p.Repeat(Second, () => p.State.Order ??= p.Named(account).Buy(Eth, 1)) };
    }

    [Theory]
    [InlineData(1, 1, null)]
    [InlineData(60, 0, EndReason.QueuedTooLong)]
    public void A_stored_order_that_never_left_goes_out_if_it_is_fresh_and_fails_if_it_is_stale(int secondsDown, int position, EndReason? failure)
    {
        CrashBeforeOtherCommits(p => p.State.Order = p.Named("other").Buy(Eth, 1));
        _rig.Test.Advance(secondsDown * Second);

        var probe = _rig.Start(new Probe());

        Assert.Equal(position, _rig.Position("other"));
        Assert.Equal((probe.State.Order, failure), (probe.Own[^1].ClientOrderId, probe.Own[^1].Order.EndReason));
        Assert.Empty(probe.Named("other").OpenOrders);
    }

    [Fact]
    public void A_stored_stop_loss_that_never_left_goes_out_at_any_age()
    {
        OpenPositionOnOther();
        CrashBeforeOtherCommits(p => p.Named("other").Place(StopLoss(1, 2_800)));
        _rig.Test.Advance(Minute);
        Assert.Equal(0, _rig.OrdersOnExchange("other"));

        _rig.Start(new Probe());

        Assert.Equal(1, _rig.OrdersOnExchange("other"));
    }

    [Fact]
    public void A_stored_cancel_that_never_arrived_is_sent_again()
    {
        _rig.Start(new Probe { Starting = p => p.State.Order = p.Named("other").Buy(Eth, 1, 2_000) });
        _rig.Crash();
        CrashBeforeOtherCommits(p =>
        {
            _rig.Faults.ArmOnce(Fault.LostRequest);
            p.Named("other").Cancel(p.State.Order!.Value);
        });
        _rig.Test.Advance(Minute);
        Assert.Equal(1, _rig.OrdersOnExchange("other"));

        _rig.Start(new Probe());

        Assert.Equal(0, _rig.OrdersOnExchange("other"));
    }

    [Fact]
    public void A_stored_modification_that_is_stale_cancels_its_order()
    {
        _rig.Start(new Probe { Starting = p => p.State.Order = p.Named("other").Buy(Eth, 1, 2_000) });
        _rig.Crash();
        CrashBeforeOtherCommits(p => p.Named("other").Modify(p.State.Order!.Value, 1, 1_900));
        _rig.Test.Advance(Minute);

        Assert.IsType<OrderCancelled>(Assert.Single(_rig.Start(new Probe()).Own));
    }

    [Fact]
    public void A_stale_modification_does_not_cancel_a_stop_loss()
    {
        OpenPositionOnOther();
        _rig.Start(new Probe { Starting = p => p.State.Order = p.Named("other").Place(StopLoss(1, 2_800)) });
        _rig.Crash();
        CrashBeforeOtherCommits(p => p.Named("other").Modify(p.State.Order!.Value, 1, 2_850));
        _rig.Test.Advance(Minute);

        _rig.Start(new Probe());

        Assert.Equal(1, _rig.OrdersOnExchange("other"));
    }

    [Theory]
    [InlineData("home")]
    [InlineData("other")]
    public void A_crash_while_a_stop_loss_is_being_replaced_leaves_one(string account)
    {
        _rig.Start(new Probe { Starting = p => p.Named(account).Buy(Eth, 1) });
        _rig.Crash();
        _rig.Start(new Probe
        {
            Starting = p =>
            {
                var stop = p.Named(account).Place(StopLoss(1, 2_800));
                p.Once(p.Time + Minute, () => _ = (p.Named(account).Cancel(stop), p.Named(account).Place(StopLoss(1, 2_850))));
            },
        });
        _rig.Test.Advance(50 * Second);
        _rig.Stall("home");
        _rig.Test.Advance(11 * Second);
        _rig.Crash();

        _rig.Start(new Probe());

        Assert.Equal(1, _rig.OrdersOnExchange(account));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void While_the_state_cannot_be_stored_exits_and_cancels_go_out_and_other_orders_fail(bool isStalled)
    {
        OpenPositionOnOther();
        var probe = _rig.Start(new Probe
        {
            Starting = p =>
            {
                var other = p.Named("other");
                var bid = other.Buy(Eth, 1, 2_000);
                Enumerable.Range(0, 10).ToList().ForEach(_ => p.Once(p.Time + Minute, () => other.Buy(Eth, 5)));
                p.Once(p.Time + Minute, () => _ = (other.Cancel(bid), other.Place(Close(1))));
            },
        });
        _rig.Test.Advance(50 * Second);
        _rig.Journals["home"]!.IsFull = true;
        if (isStalled)
        {
            _rig.Stall("home");
        }

        _rig.Test.Advance(14 * Second);

        Assert.Equal((0m, 0), (_rig.Position("other"), _rig.OrdersOnExchange("other")));
        Assert.Equal(Enumerable.Repeat(EndReason.JournalUnwritable, 10), probe.Own.OfType<OrderFailed>().Select(failed => failed.Reason));
    }

    [Fact]
    public void A_fill_that_the_other_journal_never_got_counts_once_after_a_crash()
    {
        _rig.Start(new Probe { Starting = p => p.Named("other").Buy(Eth, 1, 2_950), Filled = (p, _) => p.State.Count++ });
        _rig.Journals["other"]!.IsFull = true;
        _rig.Test.SetPrice(Eth, 2_940);
        _rig.Test.Advance(10 * Second);
        _rig.Crash();

        var probe = _rig.Start(new Probe { Filled = (p, _) => p.State.Count++ });

        Assert.Equal((1, 1), (probe.State.Count, probe.Own.OfType<OrderFilled>().Count()));
    }

    [Fact]
    public void The_candles_of_the_downtime_come_as_missed_with_their_history_and_none_comes_twice()
    {
        _rig.Test.SetCandles(Eth, Minute, [3_001, 3_002]);
        _rig.Start(Watcher());
        _rig.Crash();
        Assert.Empty(_rig.Start(Watcher()).Candles);
        _rig.Crash();
        _rig.Test.PlayCandles(Eth, Minute, [3_003, 3_004, 3_005]);

        Assert.Equal(["missed 3002 3003", "missed 3003 3004", "3004 3005"], _rig.Start(Watcher()).Candles);

        static Probe Watcher() => new() { Starting = p => p.Main.WatchCandles(Eth, Minute, history: 2) };
    }

    [Fact]
    public void A_candle_of_an_exchange_that_ran_ahead_of_the_clock_does_not_silence_those_of_its_successor()
    {
        _rig.Test.SetCandles(Eth, Minute, [3_001]);
        _rig.Start(new Probe { Starting = p => p.Main.WatchCandles(Eth, Minute, history: 1) });
        _rig.Test.Connector.SavedState.Set("strategy/probe", _rig.Checkpoint!.Replace("\"2025-", "\"2026-", StringComparison.Ordinal));
        _rig.Test.Advance(TimeSpan.Zero);
        _rig.Crash();

        Assert.Equal(["3001"], _rig.Start(new Probe { Starting = p => p.Main.WatchCandles(Eth, Minute, history: 1) }).Candles);
    }

    [Fact]
    public void Events_that_the_journal_has_dropped_refuse_every_start_until_the_strategy_accepts_the_loss()
    {
        _rig.Start(new Probe { Starting = p => p.State.Order = p.Main.Buy(Eth, 1, 2_950) });
        _rig.Crash();
        _rig.Test.SetPrice(Eth, 2_940);
        _rig.ConfigureStrategy = options => options.Name = "another";
        _rig.Start(new Probe());
        _rig.Test.Stop();
        _rig.ConfigureStrategy = null;
        _rig.Journals["home"]!.DropEventsUpTo(_rig.Test.Connector.LastSequence - 1);

        Assert.Contains("no longer holds events", Assert.Throws<StrategyException>(() => _rig.Start(new Probe())).Message, StringComparison.Ordinal);
        Assert.Contains("override OnEventsLost", Assert.Throws<StrategyException>(() => _rig.Start(new Probe())).Message, StringComparison.Ordinal);
        var probe = _rig.Start(new Probe { Lost = (p, _) => p.State.Count = (int)p.From.GetPosition(Eth).Amount });

        Assert.Equal(1, probe.State.Count);
        Assert.Empty(probe.Main.OpenOrders);
    }

    [Fact]
    public void A_journal_that_was_replaced_counts_as_lost_events()
    {
        _rig.Start(new Probe());
        _rig.Test.Stop();
        _rig.Journals["other"] = new();

        Assert.Matches("'other'.*another journal", Assert.Throws<StrategyException>(() => _rig.Start(new Probe())).Message);
    }

    [Fact]
    public void The_state_is_kept_by_the_connector_that_has_a_journal()
    {
        _rig.Journals["home"] = null;
        _rig.Start(new Probe { Starting = p => p.State.Order = p.Main.Buy(Eth, 1) });
        _rig.Crash();

        var probe = _rig.Start(new Probe());

        Assert.NotNull(probe.State.Order);
        Assert.Equal(1m, probe.Main.GetPosition(Eth).Amount);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_strategy_that_falls_behind_its_subscription_reads_on_from_the_journal_or_is_told_of_the_loss(bool hasJournal)
    {
        _rig.Journals["home"] = hasJournal ? new() : null;
        _rig.ConfigureConnector = options => options.SubscriptionCapacity = 4;

        var probe = _rig.Start(new Probe { Starting = p => Enumerable.Range(0, 20).ToList().ForEach(_ => p.Main.Buy(Eth, 0)), Lost = (p, _) => p.State.Count++ });

        Assert.Equal(hasJournal ? (20, 0) : (4, 1), (probe.Own.Count, probe.State.Count));
        Assert.Empty(probe.Main.OpenOrders);
    }

    public void Dispose() => _rig.Dispose();

    private void OpenPositionOnOther()
    {
        _rig.Start(new Probe { Starting = p => p.Named("other").Buy(Eth, 1) });
        _rig.Test.Stop();
    }

    /// <summary>The home journal stores the decision, and the bot dies before the other connector has journalled or sent anything of it.</summary>
    private void CrashBeforeOtherCommits(Action<Probe> decide)
    {
        _rig.Start(new Probe { Starting = p => p.Once(p.Time + (10 * Second), () => decide(p)) });
        _rig.Test.Advance(8 * Second);
        _rig.Stall("other");
        _rig.Test.Advance(2 * Second);
        _rig.Crash();
    }
}
