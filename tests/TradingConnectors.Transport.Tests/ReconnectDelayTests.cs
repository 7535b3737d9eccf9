namespace TradingConnectors.Transport.Tests;

public sealed class ReconnectDelayTests
{
    [Fact]
    public void Pauses_double_up_to_a_limit_while_no_connection_works()
    {
        var reconnectDelay = new ReconnectDelay(new Random(1));
        var now = TimeSpan.Zero;

        foreach (var ceiling in new[] { 0.5, 1, 2, 4, 8, 16, 30, 30 })
        {
            var pause = reconnectDelay.After(hasWorked: false, now);
            Assert.InRange(pause.TotalSeconds, ceiling / 2, ceiling);
            now += pause;
        }
    }

    [Fact]
    public void A_connection_that_worked_starts_the_pauses_afresh()
    {
        var reconnectDelay = new ReconnectDelay(new Random(1));
        reconnectDelay.After(hasWorked: false, TimeSpan.Zero);
        reconnectDelay.After(hasWorked: false, TimeSpan.Zero);

        Assert.InRange(reconnectDelay.After(hasWorked: true, TimeSpan.Zero).TotalSeconds, 0.25, 0.5);
    }

    [Fact]
    public void A_server_that_drops_each_connection_as_soon_as_it_works_gets_under_30_in_any_minute()
    {
        var reconnectDelay = new ReconnectDelay(new Random(1));
        List<TimeSpan> connections = [TimeSpan.Zero];
        while (connections.Count < 200)
        {
            connections.Add(connections[^1] + reconnectDelay.After(hasWorked: true, connections[^1]));
        }

        Assert.InRange(connections.Max(first => connections.Count(each => each >= first && each <= first + TimeSpan.FromMinutes(1))), 15, 25);
    }

    [Fact]
    public void Clients_that_fail_together_do_not_return_together() =>
        Assert.NotEqual(new ReconnectDelay(new Random(1)).After(hasWorked: false, TimeSpan.Zero), new ReconnectDelay(new Random(2)).After(hasWorked: false, TimeSpan.Zero));
}
