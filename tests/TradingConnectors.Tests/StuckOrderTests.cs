using TradingConnectors.Venues;
using static TradingConnectors.Tests.LimitedRig;

namespace TradingConnectors.Tests;

public sealed class StuckOrderTests
{
    [Fact]
    public void An_order_whose_fill_never_shows_says_so_counts_once_and_can_be_abandoned()
    {
        using var rig = With(new PairLimits { MaxPosition = 2 });
        var id = rig.Place(Limit());
        rig.Venue.Positions.AddRange(Holding(1).Positions);

        rig.Stream(Status(ReportedStatus.Filled));
        Assert.Equal((1, 1, 0), (rig.Order(id).MissingFillAmount, rig.Order(id).RemainingAmount, rig.Connector.Health.MissingFillsOrderCount));
        rig.Pass(40);

        Assert.Equal((1, 0, 1), (rig.Order(id).MissingFillAmount, rig.Order(id).RemainingAmount, rig.Connector.Health.MissingFillsOrderCount));
        Assert.Equal((1, null, EndReason.PositionLimit), (rig.Connector.GetPosition(Pair).Amount, rig.Try(Limit()), rig.Try(Limit(0.1m))));

        Assert.True(rig.Connector.Abandon(id));
        rig.Stream(Fill("t1", 1));

        Assert.Equal("Created, Cancelled 0 Abandoned, Filled 1 late", rig.Story(id));
        Assert.Equal((0, 1), (rig.Connector.Health.MissingFillsOrderCount, rig.Connector.GetPosition(Pair).Amount));
    }

    [Fact]
    public void An_order_that_is_not_stuck_cannot_be_abandoned()
    {
        using var rig = new Rig();
        var id = rig.Place(Limit());

        Assert.Equal((false, false), (rig.Connector.Abandon(id), rig.Connector.Abandon(new ClientOrderId("none"))));
        Assert.Equal(OrderState.Open, rig.Order(id).State);
    }

    [Fact]
    public void After_a_restart_an_order_of_unknown_status_holds_back_only_its_pair_until_it_is_abandoned()
    {
        using var bot = new Bot();
        bot.Rig.HoldReply();
        var id = bot.Rig.Place(Limit());
        bot.Crash();
        bot.SettleAs(Status(ReportedStatus.Unrecognized));
        bot.Start();

        bot.Rig.Pass(61);

        Assert.Equal((true, true), (bot.Starting.IsCompletedSuccessfully, bot.Connector.IsReady));
        Assert.Equal([Pair], bot.Connector.Health.HeldBackPairs);
        Assert.Equal([EndReason.NotReady, null, null], new[] { Limit(), Close(), Limit(1000) with { TradingPair = "kPEPE-USD" } }.Select(bot.Rig.Try));
        Assert.Contains($"{id}", bot.Rig.Single<OrderFailed>().Message, StringComparison.Ordinal);

        Assert.True(bot.Connector.Abandon(id));

        Assert.Null(bot.Rig.Try(Limit()));
        Assert.Equal(("Created, Cancelled 0 Abandoned", 0), (bot.Story(id), bot.Connector.Health.HeldBackPairs.Count));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_order_that_the_exchange_has_forgotten_ends_with_its_fills(bool isImmediate)
    {
        using var rig = new Rig();
        var id = rig.Place(isImmediate ? Ioc() : Limit());
        rig.Venue.Fills.Add(Fill("t1", 0.4m));
        rig.Venue.OnCancel = _ => Task.FromResult(CancelReply.NotFound);

        Assert.True(isImmediate || rig.Connector.Cancel(id));
        rig.Pass(120);
        var cancels = rig.Venue.Cancels.Count;
        rig.Pass(60);

        Assert.Equal(("Created, Filled 0.4, Cancelled 0.4 Exchange", cancels), (rig.Story(id), rig.Venue.Cancels.Count));
    }

    [Theory]
    [InlineData("listed")]
    [InlineData("no look-up")]
    [InlineData("cancel unanswered")]
    [InlineData("no fills")]
    public void With_one_fact_lacking_it_does_not_end(string lacking)
    {
        using var rig = new Rig();
        var id = rig.Place(Limit());
        rig.Venue.OpenOrders.AddRange(lacking == "listed" ? [Open()] : []);
        rig.Venue.OnLookUp = _ => lacking == "no look-up" ? throw new IOException("HTTP 500.") : null;
        rig.Venue.OnCancel = _ => lacking == "cancel unanswered" ? throw new IOException("HTTP 500.") : Task.FromResult(CancelReply.NotFound);
        rig.Venue.AreFillsUnreadable = lacking == "no fills";

        rig.Connector.Cancel(id);
        rig.Pass(180);

        Assert.Equal("Created", rig.Story(id));
    }

    [Fact]
    public void A_fill_that_a_listing_proves_is_fetched_although_it_shows_late()
    {
        using var rig = new Rig();
        var id = rig.Place(Limit());
        rig.Venue.OpenOrders.Add(Open() with { RemainingAmount = 0.4m });
        rig.Pass(65);
        Assert.Equal(0.6m, rig.Order(id).MissingFillAmount);

        rig.Venue.Fills.Add(Fill("t1", 0.6m));
        rig.Pass(16);
        Assert.Equal(("Created, Filled 0.6", 0, 0.4m), (rig.Story(id), rig.Order(id).MissingFillAmount, rig.Order(id).RemainingAmount));

        var reads = rig.Venue.FillReads;
        rig.Pass(5);
        Assert.Equal((reads, 0), (rig.Venue.FillReads, rig.Connector.Health.MissingFillsOrderCount));
    }

    [Fact]
    public void A_fill_that_follows_its_status_at_once_costs_no_read()
    {
        using var rig = new Rig();
        rig.Place(Limit());
        var reads = rig.Venue.FillReads;

        rig.Stream(Open() with { RemainingAmount = 0.4m }, Fill("t1", 0.6m));
        rig.Pass(10);

        Assert.Equal(reads, rig.Venue.FillReads);
    }

    [Fact]
    public void A_reply_that_cannot_be_applied_leaves_its_copy_in_doubt()
    {
        using var rig = new Rig();
        rig.Answer(SendResult.Answered([null!]));

        var id = rig.Place(Limit());
        rig.Pass(2);

        Assert.Equal([false, true, true], rig.Venue.Requests.Single().Sends.Select(send => send.InDoubt));
        Assert.True(rig.Order(id).IsUnconfirmed);
    }

    [Fact]
    public void An_end_without_a_total_waits_for_the_fill_that_a_listing_has_proved()
    {
        using var rig = new Rig();
        var id = rig.Place(Limit());
        rig.Stream(Open() with { RemainingAmount = 0.4m });
        Assert.Equal(0.6m, rig.Order(id).MissingFillAmount);

        rig.Stream(Status(ReportedStatus.Cancelled));
        rig.Pass(40);
        rig.Venue.Fills.Add(Fill("t1", 0.6m));
        rig.Pass(60);

        Assert.StartsWith("Created, Filled 0.6, Cancelled 0.6", rig.Story(id), StringComparison.Ordinal);
    }

    [Fact]
    public void Restored_orders_whose_look_ups_hang_hold_back_only_their_pair_after_a_minute()
    {
        using var bot = new Bot();
        bot.Rig.HoldReply();
        for (var count = 0; count < 12; count++)
        {
            bot.Rig.Place(Limit());
        }

        bot.Crash();
        bot.Venue.OnSettle = _ => ScriptedVenue.Never<IReadOnlyList<OrderReport>>();
        bot.Start();
        var seconds = 0;
        for (; !bot.Connector.IsReady && seconds < 400; seconds++)
        {
            bot.Rig.Pass(1);
        }

        Assert.InRange(seconds, 0, 90);
    }
}
