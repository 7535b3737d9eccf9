using TradingConnectors.Engine;

namespace TradingConnectors.Cli;

/// <summary>Keeps each label's story from the engine's events. A TWAP's suborders add to its fills, and never change its status.</summary>
internal sealed class OrderStories
{
    private readonly OrderedDictionary<Order, OrderStory> _stories = new(ReferenceEqualityComparer.Instance);

    // Short-term fills belong to the id, so they can change under a label without an event for its order.
    // A block can do that to the open labels, and a restart to those that have acted since the last block.
    private readonly HashSet<OrderStory> _open = [];
    private readonly HashSet<OrderStory> _actedSinceBlock = [];

    public IReadOnlyList<OrderStory> All => _stories.Values;

    public OrderStory Begin(string label, Order order, MatchingEngine engine)
    {
        var story = new OrderStory(label, order) { Filled = order.Id.IsShortTerm ? engine.GetFilled(order.Id) : default };
        _stories.Add(order, story);
        return Follow(order);
    }

    public void Observe(EngineEvent happened)
    {
        switch (happened)
        {
            case OrderStored { Order: { Parent: null } order }:
                _stories[order].Store();
                break;
            case OrderRested { Order: { Parent: null } order }:
                Follow(order).Rest();
                break;
            case OrdersMatched { Fill: var fill }:
                AddFill(fill.Maker, fill.Size, fill.MakerFilled);
                AddFill(fill.Taker, fill.Size, fill.TakerFilled);
                break;
            case TradeDiscarded { Trade: Fill fill }:
                TakeBackFill(fill.Maker, fill.Size);
                TakeBackFill(fill.Taker, fill.Size);
                break;
            case OrderRemoved { Order: { Parent: null } order } removal:
                _stories[order].Remove(removal.Reason);
                break;
            case OrderDeleted { Order: { Parent: null } order } deletion:
                _stories[order].Delete(deletion.Reason);
                break;
            case PlacementFailed failure:
                _stories[failure.Order].Reject();
                break;
            case BlockCommitted:
                _actedSinceBlock.Clear();
                break;
        }
    }

    /// <summary>A block can prune the fills that an open order inherited, or bring an order back to an id that has filled further.</summary>
    public void AfterBlock(MatchingEngine engine)
    {
        _open.RemoveWhere(story => story.Status != OrderStatus.Open);
        foreach (var story in _open)
        {
            story.Filled = engine.GetFilled(story.Order.Id);
        }
    }

    /// <summary>A lost match is lost to every label that counted it, and one that it had filled is not filled after all.</summary>
    public void AfterRestart(MatchingEngine engine)
    {
        foreach (var story in _actedSinceBlock)
        {
            story.Filled = Quantums.Min(story.Filled, engine.GetFilled(story.Order.Id));
            if (story.Status == OrderStatus.Filled && story.Filled < story.Order.Size)
            {
                story.Remove(RemovalReason.Restart);
            }
        }

        _actedSinceBlock.Clear();
    }

    private OrderStory Follow(Order order)
    {
        var story = _stories[order];
        if (order.Id.IsShortTerm)
        {
            _open.Add(story);
            _actedSinceBlock.Add(story);
        }

        return story;
    }

    private void AddFill(Order order, Quantums size, Quantums total)
    {
        if (order.Parent is { } twap)
        {
            _stories[twap].Filled += size;
        }
        else
        {
            Follow(order).Fill(total);
        }
    }

    private void TakeBackFill(Order order, Quantums size)
    {
        if (!order.Id.IsShortTerm)
        {
            _stories[order.Parent ?? order].Filled -= size;
        }
    }
}
