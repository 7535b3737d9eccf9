using System.Collections;
using System.Reflection;
using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

public class BoundsTests
{
    [Fact]
    public void What_a_quoting_loop_leaves_in_memory_levels_off()
    {
        using var rig = new Rig(options => (options.MaxFinishedOrders, options.MaxTradeIds) = (50, 100));
        var orders = 0;

        Quote(rounds: 500);
        var early = ReachableObjects(rig.Connector);
        Quote(rounds: 5000);

        Assert.InRange(ReachableObjects(rig.Connector), 500, early * 1.05);

        void Quote(int rounds)
        {
            for (var round = 0; round < rounds; round++)
            {
                var wireId = $"w{++orders}";
                var now = rig.Venue.Time.GetUtcNow();
                var id = rig.Place(Limit() with { Lifetime = TimeSpan.FromDays(30) });
                rig.Place(Limit(0));
                rig.Finish(rig.Connector.CancelAsync(id));
                rig.Stream(
                    Fill($"ours {orders}", 0.5m, wireId) with { Timestamp = now },
                    Fill($"theirs {orders}", 0.5m, $"s{orders}") with { Timestamp = now, Side = Side.Sell },
                    Cancelled(remaining: 0.5m, wireId));
                Assert.Equal("Created, Filled 0.5, Cancelled 0.5 CancelRequested", rig.Story(id));
                rig.Pass(0.1);
                rig.Events.Clear();
            }
        }
    }

    [Fact]
    public void A_trade_id_that_was_forgotten_does_not_pass_as_new()
    {
        using var rig = new Rig(options => (options.MaxFinishedOrders, options.MaxTradeIds) = (1, 2));
        var id = rig.Place(Limit());
        var fills = Enumerable.Range(1, 6).Select(n => Fill($"t{n}", 0.1m, n % 2 == 0 ? "w1" : "stranger") with { Timestamp = Start.AddSeconds(n) }).ToArray();

        rig.Stream([.. fills, .. fills]);

        Assert.Equal("Created, Filled 0.1, Filled 0.1, Filled 0.1", rig.Story(id));
        Assert.Equal(3, rig.Events.OfType<ExternalFill>().Count());
    }

    [Fact]
    public void A_missed_fill_of_our_own_order_still_counts_behind_the_forgotten_ones()
    {
        using var rig = new Rig(options => options.MaxTradeIds = 1);
        var id = rig.Place(Limit());

        rig.Stream([.. Enumerable.Range(1, 3).Select(n => Fill($"t{n}", 1, "stranger") with { Timestamp = Start.AddSeconds(n) })]);
        rig.Stream(Fill("missed", 1));

        Assert.Equal("Created, Filled 1, Completed 1", rig.Story(id));
    }

    [Fact]
    public void Past_the_limit_a_held_fill_is_reported_as_external_and_still_counts_towards_its_order()
    {
        using var rig = new Rig(options => options.MaxHeldReports = 1);
        var reply = rig.HoldReply();
        var id = rig.Place(Limit());

        rig.Stream(Fill("t1", 0.4m), Fill("t2", 0.6m));
        reply.SetResult(SendResult.Answered([Open()]));
        rig.Run();

        Assert.Equal(("t1", "Created, Filled 0.6, Completed 1"), (rig.Single<ExternalFill>().TradeId, rig.Story(id)));
    }

    [Fact]
    public void A_flood_of_refused_orders_does_not_push_out_an_order_that_traded()
    {
        using var rig = new Rig(options => options.MaxFinishedOrders = 2);
        var id = rig.Place(Limit());
        rig.Stream(Fill("t1", 1));

        rig.Connector.Place([.. Enumerable.Repeat(Limit(0), 10)]);

        Assert.Equal(OrderState.Filled, rig.Order(id).State);
    }

    /// <summary>Counts all that a connector keeps alive, without the test's own objects. Unlike the heap's size, other tests cannot disturb it.</summary>
    private static int ReachableObjects(Connector connector)
    {
        var seen = new HashSet<object>(ReferenceEqualityComparer.Instance);
        var pending = new Stack<object?>([connector]);
        while (pending.TryPop(out var item))
        {
            var type = item?.GetType();
            if (item is null or Pointer or MemberInfo or Thread or ExecutionContext || type!.IsPrimitive || type.Assembly == typeof(Rig).Assembly
                || (!type.IsValueType && !seen.Add(item)))
            {
                continue;
            }

            foreach (var element in item as Array ?? (IEnumerable)Array.Empty<object>())
            {
                pending.Push(element);
            }

            for (; type is not null; type = type.BaseType)
            {
                foreach (var field in type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly))
                {
                    pending.Push(field.GetValue(item));
                }
            }
        }

        return seen.Count;
    }
}
