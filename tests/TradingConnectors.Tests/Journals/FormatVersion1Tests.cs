using TradingConnectors.Sqlite;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

/// <summary>The file has every kind of row and event. It must stay readable, so it is never made anew.</summary>
public sealed class FormatVersion1Tests : IDisposable
{
    private static readonly string Fixture = Path.Combine(AppContext.BaseDirectory, "Journals", "version-1");

    private readonly TemporaryFolder _folder = new();
    private readonly Rig _rig;

    public FormatVersion1Tests()
    {
        File.Copy($"{Fixture}.db", _folder.PathOf("bot.db"));
        var journal = new MemoryJournal();
        var file = new SqliteJournal(_folder.PathOf("bot.db"));
        using (var source = file.Open())
        using (var copy = journal.Open())
        {
            // The rig has one thread, and SQLite commits on another.
            Assert.True(copy.CommitAsync(new(source.ReadState(), file.ReadEvents(0, int.MaxValue), null)).IsCompletedSuccessfully);
        }

        _rig = new Rig(options => options.Journal = journal, start: false);
    }

    public void Dispose()
    {
        _rig.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task Its_events_are_read_as_they_were_published()
    {
        var published = await File.ReadAllLinesAsync($"{Fixture}.jsonl", TestContext.Current.CancellationToken);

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
