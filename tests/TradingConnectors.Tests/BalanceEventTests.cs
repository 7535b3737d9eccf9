using TradingConnectors.Venues;
using static TradingConnectors.Tests.LimitedRig;

namespace TradingConnectors.Tests;

public sealed class BalanceEventTests
{
    [Fact]
    public void An_idle_position_raises_one_event_a_minute_while_the_snapshot_follows_every_report()
    {
        using var rig = new Rig(venue: Holding(1));

        for (var second = 1; second <= 600; second++)
        {
            Report(rig, 1000 + (second * 0.001m));
            Assert.Equal(1000 + (second * 0.001m), rig.Connector.GetBalance("USDC").Total);
        }

        Assert.Equal(10, Totals(rig).Count);
    }

    [Fact]
    public void The_last_small_change_is_raised_even_if_no_other_follows()
    {
        using var rig = new Rig(venue: Holding(1));
        Report(rig, 1001);
        Report(rig, 1002);

        rig.Pass(90);

        Assert.Equal([1001, 1002], Totals(rig));
    }

    [Fact]
    public void A_large_move_and_any_change_without_a_position_are_raised_at_once()
    {
        using var holding = new Rig(venue: Holding(1));
        using var flat = new Rig();

        foreach (var total in (decimal[])[1001, 1002, 990])
        {
            Report(holding, total);
            Report(flat, total);
        }

        Assert.Equal([1001, 990], Totals(holding));
        Assert.Equal([1001, 1002, 990], Totals(flat));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_change_that_a_fill_made_is_raised_at_once_whichever_comes_first(bool isFillFirst)
    {
        using var rig = new Rig(venue: Holding(1));
        Report(rig, 1001);
        var fill = rig.Execute(1, 3000);

        rig.Stream(isFillFirst ? [fill] : []);
        Report(rig, 1000.5m);
        rig.Stream(fill);

        Assert.Equal([1001, 1000.5m], Totals(rig));
    }

    private static List<decimal> Totals(Rig rig) => [.. rig.Events.OfType<BalanceChanged>().Select(changed => changed.Balance.Total)];

    private static void Report(Rig rig, decimal total)
    {
        rig.Venue.Time.Advance(TimeSpan.FromSeconds(1));
        rig.Venue.Balances[0] = new Balance { Asset = "USDC", Total = total, Available = total };
        rig.Venue.Feed.Report(new AccountReport { Timestamp = rig.Venue.Time.GetUtcNow(), Balances = [.. rig.Venue.Balances], Positions = [] });
        rig.Run();
    }
}
