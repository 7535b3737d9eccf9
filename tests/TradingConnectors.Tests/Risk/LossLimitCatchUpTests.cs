using TradingConnectors.Journals;
using TradingConnectors.Testing;
using TradingConnectors.Venues;
using static TradingConnectors.Tests.LimitedRig;

namespace TradingConnectors.Tests;

/// <summary>The loss limits while the fills and the mark prices are not of the same moment.</summary>
public sealed class LossLimitCatchUpTests
{
    private const string Other = "kPEPE-USD";

    [Theory]
    [InlineData(2950, 2500, TradingMode.Active)]
    [InlineData(3050, 3500, TradingMode.Active)]
    [InlineData(2850, 3000, TradingMode.ReduceOnly)]
    public void A_position_that_closed_during_an_outage_is_not_valued_at_the_mark_after_it(int closedAt, int mark, TradingMode mode)
    {
        using var rig = With(new RiskOptions { MaxDrawdown = 100 });
        rig.Trade(1, 3000);
        var account = HoldAccount(rig.Venue);
        rig.Venue.Feed.StreamLost("Gone.");
        rig.Venue.Fills.Add(rig.Execute(-1, closedAt));

        rig.Venue.Feed.StreamRestored();
        rig.Mark(mark);
        rig.Pass(1);
        account.SetResult();
        rig.Pass(10);

        Assert.Equal((0, mode), (rig.Connector.GetPosition(Pair).Amount, rig.Connector.Risk.Mode));
    }

    [Fact]
    public void A_position_that_was_stopped_out_while_no_connector_ran_is_not_valued_at_the_mark_after_the_restart()
    {
        using var bot = new Bot(options => options.Risk.MaxLoss = 100);
        bot.Rig.Trade(1, 3000);
        bot.Rig.Mark(3500);
        bot.Rig.Trade(2, 3500);
        bot.Rig.Pass(1);
        bot.Venue.Fills.Add(bot.Rig.Execute(-3, 3480));

        bot.Crash();
        var account = HoldAccount(bot.Venue);
        bot.Start();
        bot.Rig.Pass(1);
        account.SetResult();
        bot.Rig.Pass(10);

        Assert.Null(bot.Rig.Try(Limit()));
    }

    [Fact]
    public void The_legs_of_a_hedge_are_valued_together_after_an_outage()
    {
        using var rig = Hedged(new RiskOptions { MaxLoss = 100 });
        rig.Venue.Feed.StreamLost("Gone.");
        rig.Venue.Feed.StreamRestored();

        rig.Mark(2500);
        rig.Pass(2);
        MarkOther(rig, 2500);
        rig.Pass(10);

        Assert.Equal(TradingMode.Active, rig.Connector.Risk.Mode);
    }

    [Fact]
    public void A_mark_that_does_not_come_back_holds_up_neither_the_limits_nor_the_peak()
    {
        using var rig = Hedged(new RiskOptions { MaxDrawdown = 100 });
        rig.Venue.Feed.StreamLost("Gone.");
        rig.Venue.Feed.StreamRestored();
        rig.Mark(4000);
        rig.Pass(10);

        rig.Mark(3900);

        Assert.Equal(EndReason.ReduceOnlyMode, rig.Try(Limit()));
    }

    [Fact]
    public void An_account_that_cannot_be_read_holds_up_the_limits_for_a_minute_only()
    {
        using var rig = With(new RiskOptions { MaxLoss = 100 });
        rig.Trade(1, 3000);
        HoldAccount(rig.Venue);
        rig.Venue.Feed.StreamLost("Gone.");
        rig.Venue.Feed.StreamRestored();

        rig.Mark(2500);
        rig.Pass(61);

        Assert.Equal(TradingMode.ReduceOnly, rig.Connector.Risk.Mode);
    }

    [Theory]
    [InlineData(3200, TradingMode.Active)]
    [InlineData(2900, TradingMode.ReduceOnly)]
    public void Without_a_mark_a_position_is_valued_at_its_latest_fill(int price, TradingMode mode)
    {
        using var rig = With(new RiskOptions { MaxLoss = 100 });
        rig.Trade(1, 3000);
        rig.Venue.Feed.MarketDataLost(Pair, MarketDataKind.Prices);

        rig.Stream(rig.Execute(5, price));

        Assert.Equal(mode, rig.Connector.Risk.Mode);
    }

    [Fact]
    public void An_earlier_loss_does_not_count_if_the_position_closes_before_its_first_mark()
    {
        using var rig = With(new RiskOptions { MaxLoss = 100 }, new ScriptedVenue { ReportsPrices = false, Positions = { Losing } });

        rig.Stream(rig.Execute(-1, 3000));

        Assert.Equal(TradingMode.Active, rig.Connector.Risk.Mode);
    }

    [Fact]
    public void An_earlier_loss_does_not_count_if_the_connector_restarts_before_the_first_mark()
    {
        var journal = new MemoryJournal();
        using var first = new Rig(Configure, new ScriptedVenue { ReportsPrices = false, Positions = { Losing } });
        first.Pass(1);
        journal.Crash();

        using var second = new Rig(Configure, new ScriptedVenue { Positions = { Losing } });
        second.Pass(1);

        Assert.Null(second.Try(Limit()));

        void Configure(ConnectorOptions options) => (options.Journal, options.Risk.MaxLoss) = (journal, 100);
    }

    [Fact]
    public async Task A_position_that_was_closed_by_hand_before_the_journal_was_resumed_does_not_reach_the_limit_again()
    {
        using var bot = new Bot(options => options.Risk.MaxLoss = 100);
        bot.Rig.Trade(1, 3000);
        bot.Rig.Mark(2800);
        bot.Rig.Pass(1);
        bot.Venue.Fills.Add(bot.Rig.Execute(-1, 2800));
        _ = bot.Events;
        bot.Journal.Crash();
        await JournalRepair.ResumeAsync(bot.Journal);

        bot.Restart();
        bot.Rig.Pass(1);

        Assert.Null(bot.Rig.Try(Limit()));
    }

    [Fact]
    public void The_gain_of_a_position_on_an_exchange_that_is_gone_is_no_drawdown()
    {
        using var bot = new Bot(options => options.Risk.MaxDrawdown = 100);
        bot.Rig.Trade(1, 2500);
        bot.Rig.Pass(31);
        bot.Venue.Positions.Clear();

        bot.Crash(history: "another");
        bot.Start();

        Assert.Null(bot.Rig.Try(Limit()));
    }

    [Fact]
    public void A_stop_loss_that_is_not_reduce_only_outlasts_the_limit_and_a_restart_but_not_the_kill_switch()
    {
        using var bot = new Bot(options => options.Risk.MaxLoss = 50);
        bot.Rig.Trade(1, 3000);
        var stop = bot.Rig.Place(Protection() with { ReduceOnly = false });
        bot.Rig.Mark(2940);
        bot.Rig.Pass(0.1);
        Assert.Equal((TradingMode.ReduceOnly, OrderState.Open), (bot.Connector.Risk.Mode, bot.Rig.Order(stop).State));

        bot.Restart();
        Assert.Equal(OrderState.Open, bot.Rig.Order(stop).State);

        _ = bot.Connector.Risk.ReduceOnlyAsync();
        Assert.Equal(OrderState.PendingCancel, bot.Rig.Order(stop).State);
    }

    private static Position Losing => new() { TradingPair = Pair, Amount = 1, EntryPrice = 3500 };

    private static Rig Hedged(RiskOptions risk)
    {
        var rig = With(risk);
        rig.Trade(1, 3000);
        rig.Trade(-1, 3000, pair: Other);
        return rig;
    }

    private static void MarkOther(Rig rig, decimal price) => rig.Venue.Feed.Report(new MarketPrices { TradingPair = Other, MarkPrice = price });

    /// <summary>Makes reads of the account, and so the reconciliation, wait until the test lets them go.</summary>
    private static TaskCompletionSource HoldAccount(ScriptedVenue venue)
    {
        var (release, read) = (new TaskCompletionSource(), venue.OnAccount);
        venue.OnAccount = async () =>
        {
            await release.Task;
            return await read();
        };
        return release;
    }
}
