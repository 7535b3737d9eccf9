namespace TradingConnectors.Tests;

/// <summary>Neither memory, nor the journal's state, nor a wait may grow without end.</summary>
public sealed class JournalLimitTests : IDisposable
{
    private readonly Bot _bot = new(options => (options.MaxFinishedOrders, options.MaxTradeIds) = (3, 3));

    public void Dispose() => _bot.Dispose();

    [Fact]
    public void What_is_forgotten_while_the_disk_is_full_is_not_kept_and_leaves_the_journal_afterwards()
    {
        var first = _bot.Rig.Place(Limit());
        _bot.Rig.Pass(0.1);
        _bot.Rig.Stream(_bot.Trade("t0", 1));
        var rowsOfOneOrder = _bot.Journal.StateRows;
        _bot.Journal.IsFull = true;
        for (var number = 1; number <= 200; number++)
        {
            _bot.Rig.Place(Limit());
            _bot.Rig.Pass(0.1);
            _bot.Rig.Stream(_bot.Trade($"t{number}", 1, $"stranger{number}"));
        }

        _bot.Journal.IsFull = false;
        _bot.Rig.Pass(1.1);

        // Three each of unsent orders, trades and strangers, in place of the first trade.
        Assert.Equal(rowsOfOneOrder + 8, _bot.Journal.StateRows);
        Assert.InRange(_bot.Journal.MostRowsInACommit, 1, _bot.Journal.StateRows);
        _bot.Restart();
        Assert.Equal(("Created, Filled 1, Completed 1", 201), (_bot.Story(first), _bot.Connector.GetPosition(Pair).Amount));
        Assert.Equal(200, _bot.Events.OfType<ExternalFill>().Count());
    }

    [Fact]
    public void A_strategy_that_keeps_placing_does_not_keep_the_connector_from_stopping()
    {
        var placed = 0;
        _bot.Journal.BeforeCommit = async () =>
        {
            await Task.Yield();
            _ = ++placed < 100 ? _bot.Connector.Place(Limit()) : default;
        };
        _bot.Connector.Place(Limit());

        _bot.Rig.Finish(_bot.Connector.StopAsync(CancellationToken.None));

        Assert.InRange(placed, 1, 20);
        Assert.Empty(_bot.Connector.OpenOrders);
        Assert.Equal(placed, _bot.Events.OfType<OrderFailed>().Count());
        Assert.All(_bot.Events, e => Assert.True(e.IsJournalled));
    }

    [Fact]
    public void Orders_placed_after_the_stop_are_not_kept_for_a_journal_that_is_closed()
    {
        _bot.Rig.Finish(_bot.Connector.StopAsync(CancellationToken.None));
        var first = PlaceTagged();

        // Enough to push its event out of those that are kept for late subscribers.
        Enumerable.Range(0, 100_000).ToList().ForEach(_ => _bot.Connector.Place(Limit()));
        GC.Collect();

        Assert.False(first.IsAlive);
    }

    [Fact]
    public void Refused_modifications_that_outlast_their_order_leave_the_journal_at_the_next_start()
    {
        var id = _bot.Rig.Place(Limit());
        _bot.Venue.OnPrepare = () => throw new IOException("No signature.");
        _bot.Connector.Modify(id, 2, 2900);
        _bot.Rig.Run();
        _bot.Venue.OnPrepare = () => Task.CompletedTask;
        _bot.Rig.Stream(Cancelled(remaining: 1));
        for (var number = 2; number <= 4; number++)
        {
            _bot.Rig.Place(Limit());
            _bot.Rig.Stream(Cancelled(remaining: 1, $"w{number}"));
        }

        _bot.Restart();

        // The header, the account and the last three orders.
        Assert.Equal(5, _bot.Journal.StateRows);
    }

    [Fact]
    public void More_missed_fills_than_are_remembered_are_all_raised_although_a_newer_one_came_first()
    {
        _bot.Crash();
        for (var number = 1; number <= 10; number++)
        {
            _bot.Venue.Time.Advance(TimeSpan.FromSeconds(1));
            _bot.Trade($"t{number}", 1, "stranger");
        }

        _bot.Venue.OnConnect = () =>
        {
            _bot.Venue.Feed.Report(_bot.Venue.Fills[^1]);
            return Task.CompletedTask;
        };
        _bot.Start();

        Assert.Equal(_bot.Venue.Fills.Select(fill => fill.TradeId).Order(), _bot.Events.OfType<ExternalFill>().Select(fill => fill.TradeId).Order());
    }

    [Fact]
    public void Funding_that_cannot_be_read_does_not_keep_a_restart_from_getting_ready_and_is_raised_later()
    {
        _bot.Venue.Funding.Add(Payment(1));
        _bot.Crash(downSeconds: 120);
        _bot.Venue.IsFundingUnreadable = true;
        _bot.Start();

        _bot.Rig.Pass(30);
        Assert.True(_bot.Connector.IsReady);

        _bot.Venue.IsFundingUnreadable = false;
        _bot.Rig.Pass(150);
        Assert.Single(_bot.Events.OfType<FundingPaid>());
    }

    [Fact]
    public void Look_ups_that_never_let_up_do_not_keep_a_restart_from_getting_ready()
    {
        Enumerable.Range(0, 20).ToList().ForEach(_ => _bot.Rig.Place(Limit()));
        _bot.Crash();
        _bot.Venue.DoLookUpsHang = true;
        _bot.Start();

        _bot.Rig.Pass(90);

        Assert.True(_bot.Connector.IsReady);
        Assert.All(_bot.Connector.OpenOrders, order => Assert.True(order.IsUnconfirmed));
    }

    private WeakReference PlaceTagged()
    {
        var tag = new string('x', 5);
        _bot.Connector.Place(Limit() with { Tag = tag });
        return new WeakReference(tag);
    }
}
