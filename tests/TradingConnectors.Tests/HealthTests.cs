using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

public sealed class HealthTests
{
    [Fact]
    public void Health_follows_the_start_the_stream_and_the_stop()
    {
        using var rig = new Rig(start: false);
        List<ConnectorHealth> seen = [rig.Connector.Health];

        rig.Finish(rig.Connector.StartAsync(TestContext.Current.CancellationToken));
        seen.Add(rig.Connector.Health);
        rig.Venue.Feed.StreamLost("Cut.");
        seen.Add(rig.Connector.Health);
        rig.Venue.Feed.StreamRestored();
        seen.Add(rig.Connector.Health);
        rig.Finish(rig.Connector.StopAsync(TestContext.Current.CancellationToken));
        seen.Add(rig.Connector.Health);

        Assert.Equal([(false, false), (true, true), (false, false), (false, true), (false, false)], seen.Select(health => (health.IsReady, health.IsStreamUp)));
    }

    [Fact]
    public void Unconfirmed_orders_are_counted_with_the_age_of_the_oldest()
    {
        using var rig = new Rig();
        rig.Answer(SendResult.Unanswered("Timed out."));
        rig.Place(Limit());
        rig.Pass(3);
        rig.Place(Limit());
        rig.Pass(2);

        Assert.Equal((2, 5), Unconfirmed(rig));
        rig.Stream(Open());
        Assert.Equal((1, 2), Unconfirmed(rig));
        rig.Stream(NeverArrived("w2"));
        Assert.Equal((0, 0), Unconfirmed(rig));
    }

    [Fact]
    public void An_order_that_was_unconfirmed_before_a_restart_still_is()
    {
        using var bot = new Bot();
        bot.Rig.Answer(SendResult.Unanswered("Timed out."));
        bot.Rig.Place(Limit());

        bot.Restart();
        bot.Rig.Pass(2);

        Assert.Equal((1, 2), Unconfirmed(bot.Rig));
    }

    private static (int, double) Unconfirmed(Rig rig) => (rig.Connector.Health.UnconfirmedOrderCount, rig.Connector.Health.OldestUnconfirmedAge.TotalSeconds);
}
