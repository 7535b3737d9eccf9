namespace TradingConnectors.Engine.Tests;

/// <summary>The status and fills of each order that a scenario placed, from the engine's events.</summary>
internal sealed class OrderStories
{
    private readonly Dictionary<Order, Story> _stories = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<OrderId, List<Story>> _shortTermById = [];

    /// <summary>The names of the errors inside blocks.</summary>
    public List<string> Failed { get; } = [];

    public Story this[Order order] => _stories[order];

    public void Begin(Order order, Quantums inherited)
    {
        var story = _stories[order] = new() { Filled = inherited };
        if (order.Id.IsShortTerm)
        {
            _shortTermById.TryAdd(order.Id, []);
            _shortTermById[order.Id].Add(story);
        }
    }

    /// <summary>A block can change what has filled under an open order's id: it prunes fill amounts, and brings replaced orders back.</summary>
    public void CatchUp(MatchingEngine engine)
    {
        foreach (var (order, story) in _stories.Where(pair => pair.Key.Id.IsShortTerm && pair.Value.Status == "open"))
        {
            story.Filled = engine.GetFilled(order.Id);
        }
    }

    public void Observe(EngineEvent happened)
    {
        switch (happened)
        {
            case OrderStored({ Id.Kind: OrderKind.Conditional } order):
                _stories[order].Status = "untriggered";
                break;
            case OrderStored({ Id.Kind: OrderKind.Twap } order):
                _stories[order].Status = "open";
                break;
            case OrderRested({ Parent: null } order):
                _stories[order].Status = "open";
                break;
            case OrdersMatched(var fill):
                AddFill(fill.Maker, fill.Size, fill.MakerFilled);
                AddFill(fill.Taker, fill.Size, fill.TakerFilled);
                break;
            case TradeDiscarded(Fill fill):
                TakeBackFill(fill.Maker, fill.Size, fill.MakerFilled);
                TakeBackFill(fill.Taker, fill.Size, fill.TakerFilled);
                break;
            case OrderRemoved({ Parent: null } order, var reason):
                _stories[order].End(reason);
                break;

            // An order that left the book earlier keeps the reason that it left for.
            case OrderDeleted({ Parent: null } order, var reason) when _stories[order].Status != "removed":
                _stories[order].End(reason);
                break;
            case PlacementFailed(var order, var error):
                _stories[order].Status = "rejected";
                Failed.Add(error.Name);
                break;
            case CancellationFailed(_, var error):
                Failed.Add(error.Name);
                break;
            case StatusChangeFailed(_, _, var error):
                Failed.Add(error.Name);
                break;
        }
    }

    // A TWAP stays open until it is deleted, even when its last suborder has filled.
    private void AddFill(Order order, Quantums size, Quantums total)
    {
        var story = _stories[order.Parent ?? order];
        story.Filled = order.Parent is null ? total : story.Filled + size;
        story.Status = order.Parent is null && total == order.Size ? "filled" : "open";
    }

    // A short-term fill also counted for the replacements that inherited it.
    private void TakeBackFill(Order order, Quantums size, Quantums total)
    {
        var story = _stories[order.Parent ?? order];
        if (!order.Id.IsShortTerm)
        {
            story.Filled -= size;
            return;
        }

        foreach (var heir in _shortTermById[order.Id].SkipWhile(each => each != story))
        {
            heir.Filled = Quantums.Min(heir.Filled, total - size);
        }
    }

    public sealed class Story
    {
        public string Status { get; set; } = "pending";

        public RemovalReason Reason { get; private set; }

        public Quantums Filled { get; set; }

        public void End(RemovalReason? reason)
        {
            Status = reason is null ? "filled" : "removed";
            Reason = reason.GetValueOrDefault();
        }
    }
}
