using TradingConnectors.Testing;

namespace TradingConnectors.Tests;

public sealed class ReadOnlyTests : IDisposable
{
    private readonly Rig _rig;
    private readonly ClientOrderId _watched;

    public ReadOnlyTests()
    {
        var venue = new ScriptedVenue();
        venue.OpenOrders.Add(Stranger(1, 1));
        venue.Positions.Add(new Position { TradingPair = Pair, Amount = 2, EntryPrice = 3000 });
        _rig = new DataVenue(venue) { Credentials = AccountAccess.WatchOnly }.Connect();
        _watched = Assert.Single(_rig.Connector.OpenOrders).ClientOrderId;
    }

    public void Dispose() => _rig.Dispose();

    [Fact]
    public void Every_order_has_failed_by_the_time_it_is_placed()
    {
        var exit = Stop() with { Side = Side.Sell, ReduceOnly = true };
        List<ClientOrderId> ids = [.. _rig.Connector.Place([Limit(), exit, exit with { TradingPair = "GONE-USD" }]), .. _rig.Connector.PlaceWithExits(Limit(), [exit])];

        Assert.All(ids, id => Assert.Equal(EndReason.ReadOnly, _rig.Order(id).EndReason));
        Assert.Equal("Nothing was sent: the venue scripted has an address but no key, so it can only watch the account.", _rig.Order(ids[0]).EndMessage);
        Assert.Equal(EndReason.ReadOnly, _rig.Connector.Risk.Check(Limit()).Reason);
        AssertNothingWasSent();
    }

    [Fact]
    public void The_reason_is_the_missing_key_also_while_the_stream_is_down()
    {
        _rig.Venue.Feed.StreamLost("The socket closed.");

        Assert.Equal(EndReason.ReadOnly, _rig.Try(Limit()));
    }

    [Fact]
    public void Cancels_and_modifications_are_refused_at_once_and_leave_the_order_open()
    {
        Assert.True(_rig.Connector.Cancel(_watched));
        Assert.True(_rig.Connector.Modify(_watched, 2, 2900));
        Assert.False(_rig.Connector.Cancel(new ClientOrderId("unknown")));
        var result = _rig.Finish(_rig.Connector.CancelAsync(_watched));

        Assert.Equal((CancelOutcome.Refused, OrderState.Open), (result.Outcome, _rig.Order(_watched).State));
        Assert.Contains("no key", result.Message);
        Assert.Equal(2, _rig.Events.OfType<OrderCancelRefused>().Count());
        Assert.Equal(EndReason.ReadOnly, _rig.Single<OrderModifyRefused>().Reason);
        AssertNothingWasSent();
    }

    [Fact]
    public void Halting_and_stopping_send_nothing_and_do_not_wait()
    {
        Assert.Equal(CancelOutcome.Refused, Assert.Single(_rig.Finish(_rig.Connector.Risk.HaltAsync())).Outcome);
        Assert.Empty(_rig.Finish(_rig.Connector.StopAsync(CancellationToken.None)));
        AssertNothingWasSent();
    }

    [Fact]
    public void Closing_says_that_the_position_is_left()
    {
        var result = _rig.Finish(_rig.Connector.ClosePositionAsync(Pair));

        Assert.Equal((false, 2m, EndReason.ReadOnly), (result.IsFlat, result.RemainingAmount, result.Reason));
    }

    [Fact]
    public void Closing_without_an_account_does_not_pass_for_flat()
    {
        using var rig = new DataVenue { Credentials = AccountAccess.MarketDataOnly }.Connect();

        var result = rig.Finish(rig.Connector.ClosePositionAsync(Pair));

        Assert.Equal((false, "Nothing was sent: the venue scripted has no key or account, so it serves only market data."), (result.IsFlat, result.Message));
    }

    [Fact]
    public void A_watched_account_still_has_a_budget() => Assert.True(_rig.Finish(_rig.Connector.Risk.GetBudgetAsync([Limit(0.1m)]))[0].IsAffordable);

    [Fact]
    public void The_orders_and_cancels_of_a_journal_are_left_for_a_run_with_a_key()
    {
        var journal = new MemoryJournal();
        using var trader = new Rig(options => options.Journal = journal);
        trader.Place(Limit() with { Lifetime = TimeSpan.FromSeconds(5) });
        trader.Connector.Cancel(trader.Place(Limit()));
        trader.Pass(1);
        journal.Crash();
        var venue = new ScriptedVenue();
        venue.OpenOrders.AddRange([Open("w1"), Open("w2")]);

        using var watcher = new DataVenue(venue) { Credentials = AccountAccess.WatchOnly }.Connect(options => options.Journal = journal);
        watcher.Pass(20);

        Assert.Equal(2, watcher.Finish(watcher.Connector.StopAsync(CancellationToken.None)).Count);
        Assert.Empty(venue.Cancels);
    }

    private void AssertNothingWasSent()
    {
        _rig.Pass(20);
        Assert.Equal((0, 0), (_rig.Venue.Requests.Count, _rig.Venue.Cancels.Count));
    }
}
