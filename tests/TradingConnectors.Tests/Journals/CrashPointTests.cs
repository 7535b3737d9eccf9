using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

/// <summary>One order is placed, fills, is modified, fills and is cancelled. The process dies at each commit in turn.</summary>
public sealed class CrashPointTests : IDisposable
{
    private const int Commits = 9;

    private readonly Bot _bot = new();
    private readonly Dictionary<string, (decimal Amount, bool IsLive)> _exchange = [];
    private bool _isDead;
    private int _commits;

    public static MatrixTheoryData<int, bool> Points => new(Enumerable.Range(1, Commits), [false, true]);

    public void Dispose() => _bot.Dispose();

    [Fact]
    public void The_crash_points_cover_the_whole_life()
    {
        DieAt(int.MaxValue, isWritten: false);

        var id = Live();

        Assert.Equal(("Created, Filled 0.2, Modified 2 at 2900, Filled 0.3, Cancelled 0.5 CancelRequested", Commits), (_bot.Story(id), _commits));
    }

    [Theory]
    [MemberData(nameof(Points))]
    public void No_order_or_fill_is_lost_or_doubled(int commit, bool isWritten)
    {
        DieAt(commit, isWritten);
        var id = Live();

        _bot.Crash();
        Serve();
        _bot.Start();
        Assert.True(_bot.Connector.IsReady);
        Assert.Equal(_bot.Venue.Fills.Sum(fill => fill.Amount), _bot.Connector.GetPosition(Pair).Amount);
        _bot.Connector.Cancel(id);
        _bot.Rig.Pass(30);

        OrderStories.AssertWhole(_bot.Events);
        Assert.Empty(_bot.Venue.Requests);
        Assert.Empty(_bot.Connector.OpenOrders);
        Assert.DoesNotContain(_exchange.Values, order => order.IsLive);
        Assert.Equal(_bot.Venue.Fills.Select(fill => fill.TradeId), _bot.Events.OfType<OrderFilled>().Select(fill => fill.TradeId));
        Assert.Equal(_exchange.Count > 0, _bot.Story(id).StartsWith("Created", StringComparison.Ordinal));
        Assert.All(_bot.Events.OfType<OrderEvent>(), e => Assert.Equal((id, "bid"), (e.ClientOrderId, e.Tag)));
        Assert.Single(_bot.Events.DistinctBy(e => e.StreamId));
    }

    [Theory]
    [InlineData(1, true, false, "Failed Stopped")]
    [InlineData(1, true, true, "Failed NeverArrived")]
    [InlineData(2, false, true, "Created")]
    [InlineData(2, true, true, "Created")]
    public void An_entry_and_its_exits_share_one_fate(int commit, bool isWritten, bool isSigned, string story)
    {
        var exit = Stop() with { Side = Side.Sell, ReduceOnly = true, Trigger = OrderTrigger.StopLoss(2900) };
        DieAt(commit, isWritten);
        Serve();
        _bot.Venue.OnPrepare = isSigned ? () => Task.CompletedTask : ScriptedVenue.Never<bool>;
        var ids = _bot.Connector.PlaceWithExits(Limit(), [exit, exit with { Trigger = OrderTrigger.TakeProfit(3100) }]);
        _bot.Rig.Run();

        _bot.Crash();
        Serve();
        _bot.Start();

        Assert.Equal([story, story, story], ids.Select(_bot.Story));
        Assert.Equal([null, ids[0], ids[0]], ids.Select(id => _bot.Rig.Order(id).EntryId));
        Assert.Empty(_bot.Venue.Requests);
    }

    private void DieAt(int commit, bool isWritten)
    {
        _bot.Journal.BeforeCommit = () => ++_commits == commit && !isWritten ? Die() : Task.CompletedTask;
        _bot.Journal.AfterCommit = () => _commits == commit ? Die() : Task.CompletedTask;

        Task Die()
        {
            _isDead = true;
            return ScriptedVenue.Never<bool>();
        }
    }

    private ClientOrderId Live()
    {
        Serve();
        var id = _bot.Connector.Place(Limit() with { Tag = "bid" });
        Action[] steps = [() => Trade("t1", 0.2m, "w1"), () => _bot.Connector.Modify(id, 2, 2900), () => Trade("t2", 0.3m, "w2"), () => _bot.Connector.Cancel(id)];
        _bot.Rig.Pass(0.1);
        foreach (var step in steps.TakeWhile(_ => !_isDead))
        {
            step();
            _bot.Rig.Pass(0.1);
        }

        _bot.Rig.Pass(_isDead ? 0 : 2);
        return id;
    }

    private void Trade(string tradeId, decimal amount, string wireId) => _bot.Venue.Feed.Report(_bot.Trade(tradeId, amount, wireId));

    private void Serve()
    {
        var venue = _bot.Venue;
        venue.OnSend = request =>
        {
            venue.Replaced.ForEach(End);
            foreach (var (ticket, order) in request.Tickets.Zip(request.Orders))
            {
                _exchange.Add(ticket.WireId, (order.Amount, true));
            }

            return Task.FromResult(SendResult.Answered([.. _exchange.Keys.Select(Status)]));
        };
        venue.OnCancel = order =>
        {
            End(order.Ticket!.WireId);
            return Task.FromResult(CancelReply.Accepted);
        };
        venue.OnLookUp = order => Status(order.Ticket!.WireId);
        venue.OnSettle = orders => Task.FromResult<IReadOnlyList<OrderReport>>([.. orders.Select(order => Status(order.Ticket!.WireId))]);
        venue.OnOpenOrders = () => Task.FromResult<IReadOnlyList<OrderReport>>([.. _exchange.Where(order => order.Value.IsLive).Select(order => Status(order.Key))]);
    }

    private void End(string wireId) => _exchange[wireId] = (_exchange[wireId].Amount, false);

    private OrderReport Status(string wireId)
    {
        if (!_exchange.TryGetValue(wireId, out var order))
        {
            return NeverArrived(wireId);
        }

        var executed = _bot.Venue.Fills.Where(fill => fill.ExchangeOrderId == IdOf(wireId)).Sum(fill => fill.Amount);
        return order.IsLive ? Open(wireId) : Cancelled(order.Amount - executed, wireId);
    }
}
