using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

/// <summary>Getting ready must not need a run of requests that all succeed.</summary>
public class ReadinessTests
{
    [Fact]
    public void A_start_gets_through_when_every_step_fails_many_times()
    {
        using var rig = new Rig(options => options.MaxAttempts = 1, start: false);
        rig.Venue.OnConnect = FailingFirst(8, () => Task.FromResult(true));
        rig.Venue.OnAccount = FailingFirst(20, rig.Venue.OnAccount);
        rig.Venue.OnOpenOrders = FailingFirst(20, rig.Venue.OnOpenOrders);

        var start = rig.Connector.StartAsync(CancellationToken.None);
        rig.Pass(50);

        rig.Finish(start);
        Assert.True(rig.Connector.IsReady);
    }

    [Fact]
    public void A_start_that_is_refused_for_good_ends_within_seconds()
    {
        using var rig = new Rig(start: false);
        rig.Venue.OnConnect = () => throw new IOException("Connection refused.");

        var start = rig.Connector.StartAsync(CancellationToken.None);
        rig.Pass(8);

        Assert.Equal("Could not start on scripted: Connection refused.", Assert.Throws<ConnectorException>(() => rig.Finish(start)).Message);
    }

    [Fact]
    public void A_start_with_the_wrong_account_is_not_tried_again()
    {
        using var rig = new Rig(start: false);
        rig.Venue.OnConnect = () => throw new VenueSetupException("There is no such account.");

        var start = rig.Connector.StartAsync(CancellationToken.None);

        Assert.Contains("no such account", Assert.Throws<VenueSetupException>(() => rig.Finish(start)).Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_start_is_tried_again_after_an_error_that_does_not_blame_the_setup(bool isVenuesOwn)
    {
        using var rig = new Rig(start: false);
        var attempts = 0;
        Exception error = isVenuesOwn ? new BusyException() : new InvalidOperationException("Sequence contains no elements");
        rig.Venue.OnConnect = () => ++attempts == 1 ? throw error : Task.CompletedTask;

        _ = rig.Connector.StartAsync(CancellationToken.None);
        rig.Pass(5);

        Assert.Equal((true, 2), (rig.Connector.IsReady, attempts));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(30)]
    public void Reads_that_never_succeed_together_make_the_connector_ready(double reconcileSeconds)
    {
        using var rig = new Rig(options => options.ReconcileInterval = TimeSpan.FromSeconds(reconcileSeconds));
        var (readAccount, list) = (rig.Venue.OnAccount, rig.Venue.OnOpenOrders);
        Allow("account");
        Reconnect(rig);
        Allow("orders");
        rig.Pass(1.1);
        Assert.False(rig.Connector.IsReady);

        Allow("fills");
        rig.Pass(1.1);

        Assert.True(rig.Connector.IsReady);

        void Allow(string read)
        {
            rig.Venue.OnAccount = read == "account" ? readAccount : Fail<AccountReport>;
            rig.Venue.OnOpenOrders = read == "orders" ? list : Fail<IReadOnlyList<OrderReport>>;
            rig.Venue.AreFillsUnreadable = read != "fills";
        }
    }

    [Fact]
    public void Fills_that_were_read_before_the_account_do_not_count()
    {
        using var rig = new Rig();
        rig.Venue.OnAccount = FailingFirst(1, rig.Venue.OnAccount);
        Reconnect(rig);

        rig.Venue.AreFillsUnreadable = true;
        rig.Pass(10);

        Assert.False(rig.Connector.IsReady);
    }

    [Fact]
    public void Reads_from_before_another_break_do_not_count()
    {
        using var rig = new Rig();
        rig.Venue.AreFillsUnreadable = true;
        Reconnect(rig);

        rig.Venue.AreFillsUnreadable = false;
        rig.Venue.OnOpenOrders = Fail<IReadOnlyList<OrderReport>>;
        Reconnect(rig);
        rig.Pass(10);

        Assert.False(rig.Connector.IsReady);
    }

    [Fact]
    public void A_read_that_keeps_failing_does_not_stop_the_others_from_being_repeated()
    {
        using var rig = new Rig();
        rig.Venue.OnOpenOrders = Fail<IReadOnlyList<OrderReport>>;
        rig.Pass(40);

        rig.Venue.Fills.Add(Fill("t1", 1, "stranger") with { Timestamp = rig.Venue.Time.GetUtcNow() });
        rig.Pass(60);

        Assert.Equal("t1", rig.Single<ExternalFill>().TradeId);
    }

    private static void Reconnect(Rig rig)
    {
        rig.Venue.Feed.StreamLost("Cut.");
        rig.Venue.Feed.StreamRestored();
        rig.Run();
    }

    private static Task<T> Fail<T>() => throw new IOException("HTTP 502.");

    private static Func<Task<T>> FailingFirst<T>(int failures, Func<Task<T>> working) => () => failures-- > 0 ? Fail<T>() : working();

    private sealed class BusyException() : ConnectorException("The exchange is busy.", null);
}
