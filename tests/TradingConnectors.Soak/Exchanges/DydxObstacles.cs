using TradingConnectors.Engine;
using TradingConnectors.Sandbox.Dydx;
using TradingConnectors.Simulation.Checking;

namespace TradingConnectors.Soak.Exchanges;

/// <summary>Notes when the chain itself stood in an exit's way, and how far behind its node was. It is used under the exchange's lock.</summary>
internal sealed class DydxObstacles(TimeSpan bound, TimeProvider clock)
{
    // A node takes an order for up to 40 blocks past its own, and the chain moves on while the order travels.
    private const int HopelessLag = 36;

    // The longest that the sandbox's latency holds an answer back, so that a client can know no better.
    private static readonly TimeSpan Latency = TimeSpan.FromSeconds(2);

    // The venue asks the node every two seconds, and some answers are lost.
    private static readonly TimeSpan FewPolls = TimeSpan.FromSeconds(15);

    private readonly Dictionary<long, DateTimeOffset> _blockTimes = [];
    private readonly List<(DateTimeOffset At, DateTimeOffset Shown)> _nodeTimes = [];
    private readonly List<(string? Owner, Obstacle Obstacle)> _noted = [];

    public IReadOnlyList<Obstacle> Of(string owner) => [.. _noted.Where(each => (each.Owner ?? owner) == owner).Select(each => each.Obstacle)];

    /// <summary>The greatest age that the node's latest block had shortly before a time.</summary>
    public TimeSpan RecentNodeDelay(DateTimeOffset at)
    {
        var recent = _nodeTimes.Skip(_nodeTimes.FindLastIndex(each => each.At <= at - FewPolls)).TakeWhile(each => each.At <= at).ToList();
        return recent.Zip(recent.Skip(1).Select(next => next.At).Append(at), (each, until) => until - each.Shown).DefaultIfEmpty().Max();
    }

    /// <summary>A halted chain has no fresh price, and nor has a node that is far behind.</summary>
    public void NoteBlock(Block block, long nodeHeight)
    {
        var now = _blockTimes[block.Height] = DateTimeOffset.FromUnixTimeMilliseconds(block.Time);

        // A lag may have begun at any time since the block before, and a block can come late.
        var since = _blockTimes.GetValueOrDefault(block.Height - 1, now - SoakPlan.BlockInterval);
        _nodeTimes.Add((now, _blockTimes.GetValueOrDefault(nodeHeight, now)));
        if (block.Height - nodeHeight >= HopelessLag)
        {
            Note(ObstacleKind.NodeBehind, since, now + Latency);
        }

        if (_blockTimes.TryGetValue(Math.Min(nodeHeight, block.Height - 1), out var shownAt) && shownAt + bound - Latency < now)
        {
            Note(ObstacleKind.NoPrice, shownAt + bound - Latency, now + Latency);
        }
    }

    /// <summary>Only the chain can know that it has no room, so a stop has to get as far as the node to fail for that.</summary>
    public void NoteArrival(Order order, string pair)
    {
        if (order is { ReduceOnly: true, Id.IsShortTerm: false })
        {
            _noted.Add((order.Id.Subaccount.Owner, new(ObstacleKind.NoRoom, pair, clock.GetUtcNow())));
        }
    }

    private void Note(ObstacleKind kind, DateTimeOffset from, DateTimeOffset until) => _noted.Add((null, new(kind, null, from) { Duration = until - from }));
}
