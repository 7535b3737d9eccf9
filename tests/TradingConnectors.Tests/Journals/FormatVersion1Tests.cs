using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

/// <summary>The file has every kind of row and event. It must stay readable, so it is never made anew.</summary>
public sealed class FormatVersion1Tests : IDisposable
{
    private static readonly JournalFixture Fixture = new("version-1");

    private readonly Rig _rig = new(options => options.Journal = Fixture.InMemory(), start: false);

    public void Dispose() => _rig.Dispose();

    [Fact]
    public async Task Its_file_becomes_version_3_with_the_first_commit_and_keeps_its_events()
    {
        using var folder = new TemporaryFolder();
        var file = Fixture.CopyTo(folder);
        var connector = new Connector(new ScriptedVenue(), new ConnectorOptions { Journal = file });
        Assert.Equal(1, VersionOf(folder.PathOf("bot.db")));

        await connector.Risk.HaltAsync(new CancelOptions { Timeout = TimeSpan.Zero }, TestContext.Current.CancellationToken);
        await connector.DisposeAsync();

        Assert.Equal(3, VersionOf(folder.PathOf("bot.db")));
        await using var next = new Connector(new ScriptedVenue(), new ConnectorOptions { Journal = file });
        Assert.Equal(Fixture.Published, await next.Subscribe(0).Take(Fixture.Published.Length).Select(e => e.ToJson()).ToListAsync(TestContext.Current.CancellationToken));

        // SQLite keeps user_version in the four bytes at 60.
        static int VersionOf(string path) => File.ReadAllBytes(path)[63];
    }

    [Fact]
    public async Task Its_events_are_read_as_they_were_published()
    {
        var published = Fixture.Published;

        var read = await _rig.Connector.Subscribe(0).Take(published.Length).ToListAsync(TestContext.Current.CancellationToken);

        Assert.Equal(published, read.Select(e => e.ToJson()));
    }

    [Fact]
    public void Its_orders_and_account_go_on_from_where_they_were()
    {
        Assert.Equal(
            ["modified PendingCancel 2 at 2900, 0.25 bid", "ending Open 1 at 3000, 0 ", "in-doubt PendingSubmit 1 at 3000, 0 ", "unsent PendingCreate 1 at 3000, 0 "],
            _rig.Connector.OpenOrders.Select(order => FormattableString.Invariant($"{order.ClientOrderId} {order.State} {order.Amount} at {order.Price}, {order.ExecutedAmount} {order.Tag}")));
        _rig.Venue.OnSettle = _ => Task.FromResult<IReadOnlyList<OrderReport>>([Open("w5")]);
        _rig.Venue.Funding.Add(Payment(1));
        _ = _rig.Connector.StartAsync(CancellationToken.None);
        _rig.Run();

        _rig.Stream(Fill("t2", 0.25m, "w2"), Fill("t5", 0.5m, "w4"), Cancelled(remaining: 1.75m, "w3"));

        string[] ids = ["modified", "ending", "in-doubt", "unsent"];
        Assert.Equal(
            ["Cancelled 0.25 CancelRequested", "Filled 0.5, Cancelled 0.5 CancelRequested", "Created, Filled 1, Completed 1", "Failed Stopped"],
            ids.Select(id => _rig.Story(new ClientOrderId(id))));
        Assert.Equal((3.75m, 0), (_rig.Connector.GetPosition(Pair).Amount, _rig.Events.OfType<FundingPaid>().Count()));
    }
}
