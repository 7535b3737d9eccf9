using TradingConnectors.Venues;
using static TradingConnectors.Tests.LimitedRig;

namespace TradingConnectors.Tests;

public sealed class ProfitTests : IDisposable
{
    private readonly Rig _rig = new(venue: WithSpot(held: 0));

    private ProfitReport Profit => _rig.Connector.Profit;

    public void Dispose() => _rig.Dispose();

    [Fact]
    public void Profit_is_realized_against_the_average_cost_also_when_a_position_flips()
    {
        _rig.Trade(1, 3000, fee: 1);
        _rig.Trade(1, 3100, fee: -0.25m);
        _rig.Trade(-0.5m, 3200);
        _rig.Trade(-2.5m, 3000, fee: 2);
        _rig.Mark(2900);

        Assert.Equal((-1, 0, 100, 2.75m, 0, 15_200), Profit.ForPair("eth-usd").Figures());
        Assert.Equal(97.25m, Profit.Total.Net);
    }

    [Fact]
    public void A_cost_that_does_not_divide_evenly_still_adds_up_exactly()
    {
        _rig.Trade(1, 1000);
        _rig.Trade(2, 1000.1m);
        _rig.Trade(-1, 1001);
        _rig.Mark(1001);
        var open = Profit.Total.Net;
        _rig.Trade(-2, 1001);

        Assert.Equal((2.8m, 2.8m), (open, Profit.Total.Realized));
    }

    [Fact]
    public void An_open_position_has_no_unrealized_profit_without_a_fresh_mark()
    {
        _rig.Trade(1, 2900);
        Assert.Equal((null, null), (Profit.Total.Unrealized, Profit.Total.Net));

        Assert.Equal(100, _rig.Finish(_rig.Connector.GetProfitAsync(TestContext.Current.CancellationToken)).Total.Net);

        _rig.Venue.Feed.MarketDataLost(Pair, MarketDataKind.Prices);
        Assert.Null(Profit.Total.Net);
    }

    [Fact]
    public void Each_tag_has_a_position_of_its_own_and_external_fills_have_no_tag()
    {
        _rig.Trade(2, 3000, "long", fee: 1);
        _rig.Trade(-1, 3100, "short");
        _rig.Trade(-1, 3200, "long");
        _rig.Stream(_rig.Execute(-0.5m, 3000) with { Origin = FillOrigin.Liquidation });
        _rig.Mark(3050);

        Assert.Equal(
            [(null, (-0.5m, 0, -25, 0, 0, 1500)), ("long", (1, 200, 50, 1, 0, 9200)), ("short", (-1, 0, 50, 0, 0, 3100))],
            Profit.ByTag.Select(row => (row.Tag, row.Figures())));
        Assert.Equal((274, 249), (Profit.Total.Net, Profit.ForTag("long").Net));
    }

    [Fact]
    public void Funding_is_shared_by_the_positions_that_the_tags_had_when_it_fell_due()
    {
        _rig.Trade(3, 3000, "long");
        _rig.Trade(-1, 3000, "short");
        _rig.Venue.Time.Advance(TimeSpan.FromMinutes(61));
        _rig.Trade(-3, 3000, "long");
        _rig.Trade(5, 3000, "later");

        _rig.Venue.Feed.Report(Payment(60) with { Amount = -1, PositionAmount = 2 });

        Assert.Equal((-1, -1.5m, 0.5m, 0, 0), (Profit.Total.Funding, Profit.ForTag("long").Funding, Profit.ForTag("short").Funding, Profit.ForTag("later").Funding, Profit.ForTag(null).Funding));
    }

    [Fact]
    public void A_fill_that_was_charged_although_it_came_after_the_hour_does_not_inflate_the_share_of_another_tag()
    {
        _rig.Trade(0.01m, 3000, "early");
        _rig.Venue.Time.Advance(TimeSpan.FromMinutes(60));
        _rig.Trade(0.99m, 3000, "late");

        _rig.Venue.Feed.Report(Payment(60) with { Amount = -1, PositionAmount = 1 });

        Assert.Equal((-0.01m, -0.99m), (Profit.ForTag("early").Funding, Profit.ForTag(null).Funding));
    }

    [Fact]
    public void A_fee_in_the_base_asset_is_valued_at_its_fill_and_leaves_the_holding()
    {
        _rig.Trade(100, 2, fee: 1, feeCurrency: "PURR", pair: Spot);
        _rig.Trade(-99, 3, fee: 0.3m, pair: Spot);

        // The account paid 200 USDC, and received 296.7.
        Assert.Equal((0, 99, 0, 2.3m, 0, 497), Profit.ForPair(Spot).Figures());
        Assert.Equal(96.7m, Profit.Total.Net);
    }

    [Fact]
    public void A_fee_in_a_third_asset_is_kept_apart()
    {
        _rig.Trade(1, 3000, fee: 0.01m, feeCurrency: "HYPE");
        _rig.Trade(-1, 3000, fee: 0.02m, feeCurrency: "HYPE");

        Assert.Equal((0, 0.03m), (Profit.Total.Fees, Profit.Total.OtherFees["HYPE"]));
    }

    [Fact]
    public void A_position_from_before_the_start_counts_from_its_entry_price()
    {
        using var rig = new Rig(venue: Holding(2));

        rig.Trade(-2, 3010);

        Assert.Equal((0, 20, 0, 0, 0, 6020), rig.Connector.Profit.ForPair(Pair).Figures());
    }

    [Fact]
    public void A_correction_is_estimated_until_its_fill_comes()
    {
        _rig.Trade(1, 3000, "bot");
        _rig.Mark(3100);
        var missing = _rig.Execute(-1, 3080);
        _rig.Pass(40);
        Assert.Equal((100, true), (Profit.Total.Net, Profit.Total.IsEstimated));
        Assert.Equal([false, true], _rig.Events.OfType<PositionChanged>().Select(changed => changed.IsCorrection));

        _rig.Stream(missing);

        Assert.Equal((80, false, 0), (Profit.Total.Net, Profit.Total.IsEstimated, _rig.Single<ExternalFill>().Position!.Amount));
        Assert.Equal(80, Profit.ByTag.Sum(row => row.Net));
    }

    [Fact]
    public void A_fill_whose_owner_is_not_known_yet_counts_only_with_its_event()
    {
        var reply = _rig.HoldReply();
        _rig.Place(Limit(3) with { Tag = "mine" });
        _rig.Stream(Fill("t1", 1), Fill("t2", 2));
        Assert.Equal((3, 0), (_rig.Connector.GetPosition(Pair).Amount, _rig.Connector.GetSnapshot().Positions.Count));

        reply.SetResult(SendResult.Answered([Open()]));
        _rig.Run();

        Assert.Equal([1, 3], _rig.Events.OfType<OrderFilled>().Select(fill => fill.Position!.Amount));
        Assert.Equal(("mine", 3), Profit.ByTag.Select(row => (row.Tag, row.Position)).Single());
    }

    [Fact]
    public void A_corrected_position_does_not_reopen_while_its_late_fill_waits_for_an_owner()
    {
        _rig.Trade(1, 3000);
        _rig.Mark(3100);
        var reply = _rig.HoldReply();
        _rig.Place(Sell());
        var missing = _rig.Execute(-1, 3080);
        _rig.Pass(40);

        _rig.Stream(missing);
        Assert.Equal((0, 0), (_rig.Events.OfType<ExternalFill>().Count(), _rig.Connector.GetSnapshot().Positions.Count));

        reply.SetResult(SendResult.Answered([Open("w2")]));
        _rig.Stream(Open("w2"));
        Assert.Equal((80, false, 0), (Profit.Total.Net, Profit.Total.IsEstimated, _rig.Single<ExternalFill>().Position!.Amount));
    }

    [Fact]
    public void Fills_that_wait_for_an_owner_do_not_take_back_a_correction_that_includes_them()
    {
        _rig.Mark(3000);
        var reply = _rig.HoldReply();
        _rig.Place(Limit());
        _rig.Stream(_rig.Execute(1, 2990), _rig.Execute(1, 2980));
        var missing = _rig.Execute(1, 2970);
        _rig.Pass(40);
        Assert.Empty(_rig.Events.OfType<ExternalFill>());

        reply.SetResult(SendResult.Answered([Open()]));
        _rig.Stream(Open(), missing);

        Assert.Equal([3, 3, 3], _rig.Events.OfType<ExternalFill>().Select(fill => fill.Position!.Amount));
        Assert.Equal((60, false), (Profit.Total.Net, Profit.Total.IsEstimated));
    }

    [Fact]
    public void Beyond_a_thousand_tags_the_idlest_joins_the_untagged_figures_and_the_sum_stays()
    {
        for (var order = 0; order < 1050; order++)
        {
            _rig.Trade(order % 3 == 0 ? -1 : 0.7m, 3000 + order, order % 100 == 0 ? "steady" : $"once-{order}", fee: 0.1m);
        }

        _rig.Mark(3500);

        Assert.Equal((1001, 0, 1.1m), (Profit.ByTag.Count, Profit.ForTag("once-1").Volume, Profit.ForTag("steady").Fees));
        Assert.Equal((Profit.Total.Net, Profit.Total.Volume), (Profit.ByTag.Sum(row => row.Net), Profit.ByTag.Sum(row => row.Volume)));
    }

    [Fact]
    public void Absurd_reports_do_not_overflow_the_sums()
    {
        for (var fills = 0; fills < 20; fills++)
        {
            _rig.Stream(_rig.Execute(1e14m, 1e14m) with { Fee = decimal.MaxValue });
            _rig.Venue.Feed.Report(Payment(fills + 1) with { Amount = decimal.MinValue });
        }

        _rig.Mark(decimal.MaxValue);

        Assert.Equal((2e15m, true), (Profit.ForPair(Pair).Position, Profit.Total.Net < 0));
    }

    [Fact]
    public void Profit_goes_on_after_a_crash_although_its_events_have_been_dropped()
    {
        using var bot = new Bot();
        bot.Rig.Trade(2, 3000, "a", fee: 1);
        bot.Rig.Trade(-1, 3100, "a", fee: 0.5m, feeCurrency: "HYPE");
        var since = bot.Connector.Profit.Since;
        bot.Venue.Fills.Add(bot.Rig.Execute(-1, 3300));
        bot.Journal.DropEventsUpTo(bot.Events.Count);

        bot.Restart();

        var profit = bot.Connector.Profit;
        Assert.Equal(((0, 400, 0, 1, 0, 12_400), 0.5m, since), (profit.ForPair(Pair).Figures(), profit.Total.OtherFees["HYPE"], profit.Since));
        Assert.Equal(100, profit.ForTag("a").Realized);
    }

    [Fact]
    public void A_position_on_an_exchange_that_is_gone_is_dropped_at_its_cost()
    {
        using var bot = new Bot();
        bot.Rig.Trade(2, 3000, "a");
        bot.Rig.Trade(-1, 3100, "a");
        bot.Venue.Positions.Clear();

        bot.Crash(history: "another");
        bot.Start();

        Assert.Equal((100, 100), (bot.Connector.Profit.Total.Net, bot.Connector.Profit.ForTag("a").Net));
    }
}
