namespace TradingConnectors.Engine.Tests;

public class RecordTableTests
{
    private readonly ChainState _state = new(new() { Markets = [] }, _ => { }, new(OptionalEvents.None));

    [Fact]
    public void Every_part_of_an_id_tells_records_apart()
    {
        var id = IdOf("alice");
        OrderId[] ids =
        [
            id,
            IdOf("bob"),
            id with { Subaccount = new("alice", 1) },
            id with { ClientId = 2 },
            id with { Kind = OrderKind.LongTerm },
            id with { Market = new(1) },
        ];

        var records = Array.ConvertAll(ids, Add);

        Assert.Equal(ids, records.Select(record => record.Id));
        Assert.Equal(records, ids.Select(each => _state.FindRecord(each)));
    }

    [Fact]
    public void Forgetting_a_record_again_leaves_the_newer_one_of_its_id()
    {
        var older = Add(IdOf("alice"));
        _state.Records.Forget(older);
        var newer = Add(IdOf("alice"));

        _state.Records.Recycle(older);

        Assert.Same(newer, _state.FindRecord(IdOf("alice")));
    }

    [Fact]
    public void A_recycled_record_is_like_a_new_one_in_every_property()
    {
        var used = Add(IdOf("alice"));
        used.FilledUntil = used.CancelledUntil = used.LastDue = new(5);
        used.CommitFills();
        _state.Records.Recycle(used);

        var reused = Add(IdOf("bob"));

        var fresh = new OrderRecord(_state.GetSubaccount(new("bob", 0)), IdOf("bob"));
        Assert.Same(used, reused);
        Assert.Null(_state.FindRecord(IdOf("alice")));
        Assert.All(typeof(OrderRecord).GetProperties(), property => Assert.Equal(property.GetValue(fresh), property.GetValue(reused)));
    }

    [Fact]
    public void The_subaccounts_of_one_owner_share_its_rate_budgets()
    {
        var first = _state.GetSubaccount(new("alice", 0));
        var second = _state.GetSubaccount(new("alice", 1));

        Assert.Same(first.ShortTermUsage, second.ShortTermUsage);
        Assert.Same(first.StatefulUsage, second.StatefulUsage);
        Assert.NotSame(first.ShortTermUsage, _state.GetSubaccount(new("bob", 0)).ShortTermUsage);
    }

    private static OrderId IdOf(string owner) => new(new(owner, 0), 1, OrderKind.ShortTerm, new(0));

    private OrderRecord Add(OrderId id) => _state.GetSubaccount(id.Subaccount).Add(id);
}
