namespace TradingConnectors.Journals;

/// <summary>All that a journal holds beside its events.</summary>
internal sealed class SavedState
{
    public SavedHeader? Header { get; set; }

    public SavedAccount? Account { get; set; }

    public List<SavedOrder> Orders { get; } = [];

    public List<SavedChain> Chains { get; } = [];

    public Dictionary<string, SavedTrade> Trades { get; } = [];

    public List<FillReport> HeldFills { get; } = [];

    public Dictionary<ExchangeOrderId, SavedStray> Strays { get; } = [];

    public List<SavedProfit> Profits { get; } = [];

    public Dictionary<string, SavedValue> Values { get; } = [];

    /// <summary>The remembered orders, oldest first, with their modifications and exits linked up.</summary>
    public List<TrackedOrder> BuildOrders(Clock clock)
    {
        var orders = Orders.ToDictionary(saved => saved.Serial, saved => saved.Build(clock));
        var parts = Orders.Where(saved => saved.Chain is not null).OrderBy(saved => saved.Serial).ToLookup(saved => saved.Chain, saved => orders[saved.Serial]);
        foreach (var chain in Chains)
        {
            var head = PartOf(chain.Head);
            chain.Link(head, chain.Current.Serial == head.Serial ? head : PartOf(chain.Current), [.. parts[head.Serial]], clock.Elapsed);
        }

        // A part can outlast the memory of its order.
        var built = orders.Values.Except(parts.SelectMany(chain => chain).Where(part => part.Chain is null)).OrderBy(order => order.Serial).ToList();
        var exits = built.Where(order => order is { EntryId: not null, IsDone: false }).ToLookup(order => order.EntryId);
        foreach (var entry in built.Where(order => exits.Contains(order.Id)))
        {
            entry.Attach([.. exits[entry.Id]]);
        }

        return built;

        TrackedOrder PartOf(SavedOrder copy)
        {
            if (!orders.TryGetValue(copy.Serial, out var part))
            {
                part = copy.Build(clock);
                part.Forget();
            }

            return part;
        }
    }

    /// <summary>The remembered orders as their caller saw them last, oldest first.</summary>
    public List<InFlightOrder> Snapshots()
    {
        var orders = BuildOrders(new Clock(TimeProvider.System));
        orders.FindAll(order => order.RecordedTicket is not null).ForEach(order => order.AssignTicket(new OrderTicket { WireId = order.RecordedTicket!.WireId }));
        return [.. orders.DistinctBy(order => order.Chain?.Head ?? order).Select(order => order.Snapshot())];
    }
}
