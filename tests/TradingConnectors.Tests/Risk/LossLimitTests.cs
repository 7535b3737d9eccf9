using TradingConnectors.Journals;
using TradingConnectors.Venues;
using static TradingConnectors.Tests.LimitedRig;

namespace TradingConnectors.Tests;

public sealed class LossLimitTests
{
    [Fact]
    public void A_loss_with_its_fees_and_open_position_switches_to_reduce_only_and_keeps_the_way_out()
    {
        using var rig = With(new RiskOptions { MaxLoss = 100 });
        rig.Trade(1, 3000, fee: 10);
        var (quote, stop) = (rig.Place(Limit()), rig.Place(Protection()));
        MoveTo(rig, 2911);
        Assert.Equal(TradingMode.Active, rig.Connector.Risk.Mode);

        MoveTo(rig, 2910);

        Assert.Equal("The loss of 100 has reached the MaxLoss of 100.", rig.Single<LossLimitReached>().Message);
        Assert.Equal((OrderState.PendingCancel, OrderState.Open), (rig.Order(quote).State, rig.Order(stop).State));
        Assert.EndsWith("MaxLoss of 100.", rig.Order(rig.Place(Limit())).EndMessage, StringComparison.Ordinal);
        Assert.Null(rig.Try(Close()));
    }

    [Fact]
    public void An_order_is_refused_at_once_without_waiting_for_the_next_tick()
    {
        using var rig = With(new RiskOptions { MaxLoss = 100 });
        rig.Trade(1, 3000);

        rig.Mark(2800);

        Assert.Equal(EndReason.ReduceOnlyMode, rig.Try(Limit()));
    }

    [Fact]
    public void A_drawdown_counts_from_the_peak_and_afresh_after_a_resume()
    {
        using var rig = With(new RiskOptions { MaxDrawdown = 50 });
        rig.Trade(1, 3000);
        MoveTo(rig, 3200);
        MoveTo(rig, 3150);
        Assert.Equal(TradingMode.ReduceOnly, rig.Connector.Risk.Mode);

        rig.Connector.Risk.Resume();
        MoveTo(rig, 3101);
        Assert.Equal(TradingMode.Active, rig.Connector.Risk.Mode);

        MoveTo(rig, 3100);
        Assert.Equal(2, rig.Events.OfType<LossLimitReached>().Count());
    }

    [Fact]
    public void A_resume_after_a_plain_halt_does_not_forgive_the_loss_so_far()
    {
        using var rig = With(new RiskOptions { MaxLoss = 100 });
        rig.Trade(1, 3000);
        MoveTo(rig, 2940);
        rig.Finish(rig.Connector.Risk.HaltAsync());
        rig.Connector.Risk.Resume();

        MoveTo(rig, 2900);

        Assert.Equal(TradingMode.ReduceOnly, rig.Connector.Risk.Mode);
    }

    [Fact]
    public void A_halt_is_not_loosened_by_the_limit()
    {
        using var rig = With(new RiskOptions { MaxLoss = 100 });
        rig.Trade(1, 3000);
        rig.Finish(rig.Connector.Risk.HaltAsync());

        MoveTo(rig, 2000);

        Assert.Equal((TradingMode.Halted, 1), (rig.Connector.Risk.Mode, rig.Events.OfType<LossLimitReached>().Count()));
    }

    [Fact]
    public void What_a_position_had_lost_before_the_start_does_not_count_and_its_mark_is_watched_unasked()
    {
        using var rig = With(new RiskOptions { MaxLoss = 100 }, new ScriptedVenue { Positions = { new Position { TradingPair = Pair, Amount = 1, EntryPrice = 3500 } } });
        rig.Pass(1);
        MoveTo(rig, 2901);
        Assert.Equal(TradingMode.Active, rig.Connector.Risk.Mode);

        MoveTo(rig, 2900);

        Assert.Equal(TradingMode.ReduceOnly, rig.Connector.Risk.Mode);
    }

    [Fact]
    public void Without_a_mark_its_pair_takes_no_order_and_its_last_loss_still_counts()
    {
        using var rig = With(new RiskOptions { MaxLoss = 100 });
        rig.Trade(1, 3000);
        MoveTo(rig, 2940);
        rig.Venue.Feed.MarketDataLost(Pair, MarketDataKind.Prices);
        Assert.Contains("MaxLoss needs the mark price", rig.Order(rig.Place(Limit())).EndMessage, StringComparison.Ordinal);

        rig.Venue.Feed.Report(Payment(1) with { Amount = -40 });

        Assert.Equal(TradingMode.ReduceOnly, rig.Connector.Risk.Mode);
    }

    [Fact]
    public void A_restart_keeps_the_peak_and_does_not_take_a_missing_mark_for_a_fall()
    {
        using var bot = new Bot(options => options.Risk.MaxDrawdown = 50);
        bot.Rig.Trade(1, 2800);
        bot.Rig.Mark(3040);
        bot.Rig.Pass(31);

        bot.Restart();
        bot.Rig.Pass(1);
        Assert.Equal(TradingMode.Active, bot.Connector.Risk.Mode);

        MoveTo(bot.Rig, 2990);
        Assert.Equal(TradingMode.ReduceOnly, bot.Connector.Risk.Mode);
    }

    [Fact]
    public async Task A_limit_that_was_reached_outlasts_a_restart_and_a_recovery_until_the_journal_is_resumed()
    {
        using var bot = new Bot(options => options.Risk.MaxLoss = 100);
        bot.Rig.Trade(1, 3000);
        MoveTo(bot.Rig, 2800);

        bot.Restart();
        bot.Rig.Pass(1);
        Assert.Equal((EndReason.ReduceOnlyMode, 1), (bot.Rig.Try(Limit()), bot.Events.OfType<LossLimitReached>().Count()));

        bot.Journal.Crash();
        await JournalRepair.ResumeAsync(bot.Journal);
        bot.Restart();
        Assert.Null(bot.Rig.Try(Limit()));
    }

    private static void MoveTo(Rig rig, decimal mark)
    {
        rig.Mark(mark);
        rig.Pass(0.1);
    }
}
