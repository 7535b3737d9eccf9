namespace TradingConnectors.Transport.Tests;

public sealed class BackoffTests
{
    [Fact]
    public void Pauses_double_up_to_a_limit_while_connections_are_brief()
    {
        var backoff = new Backoff(new Random(1));

        foreach (var ceiling in new[] { 0.5, 1, 2, 4, 8, 16, 30, 30 })
        {
            Assert.InRange(backoff.After(TimeSpan.FromSeconds(1)).TotalSeconds, ceiling / 2, ceiling);
        }
    }

    [Fact]
    public void A_connection_that_lasted_starts_the_pauses_afresh()
    {
        var backoff = new Backoff(new Random(1));
        backoff.After(TimeSpan.Zero);
        backoff.After(TimeSpan.Zero);

        Assert.InRange(backoff.After(TimeSpan.FromMinutes(1)).TotalSeconds, 0.25, 0.5);
    }

    [Fact]
    public void Clients_that_fail_together_do_not_return_together() =>
        Assert.NotEqual(new Backoff(new Random(1)).After(TimeSpan.Zero), new Backoff(new Random(2)).After(TimeSpan.Zero));
}
