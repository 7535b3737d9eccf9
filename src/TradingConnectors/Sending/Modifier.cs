using TradingConnectors.Runtime;
using TradingConnectors.Tracking;
using TradingConnectors.Venues;

namespace TradingConnectors.Sending;

/// <summary>Turns a change into a replacement, which is sent and settled like a new order, and keeps a modified order within its total.</summary>
internal sealed class Modifier
{
    private readonly ConnectorCore _core;
    private readonly OrderQueue _queue;
    private readonly Canceller _canceller;
    private readonly AgendaRunner _trims;
    private readonly bool _venueReplacesOrders;

    public Modifier(ConnectorCore core, OrderQueue queue, Canceller canceller)
    {
        _core = core;
        _queue = queue;
        _canceller = canceller;
        _venueReplacesOrders = core.Venue.ReplacesOrders;
        _trims = new AgendaRunner(core, core.Tracker.FollowUps.Trims, TrimAsync) { BatchSize = int.MaxValue, Parallelism = 1 };
    }

    /// <summary>Call under the gate as time passes.</summary>
    public void Tick() => _trims.Wake();

    /// <summary>Says for each change whether its order was known and had not ended.</summary>
    public bool[] Modify(IReadOnlyList<OrderChange> changes)
    {
        OrderChange[] asked = [.. changes.Select(change => change ?? throw new ArgumentNullException(nameof(changes)))];
        var isKnown = new bool[asked.Length];
        var replacements = new List<TrackedOrder>();
        lock (_core.Gate)
        {
            for (var index = 0; index < asked.Length; index++)
            {
                if (_core.Tracker.Orders.Find(asked[index].ClientOrderId) is { ClosedAs: null } order)
                {
                    isKnown[index] = true;
                    Begin(order, asked[index], replacements);
                }
            }

            _queue.Dispatcher.Enqueue(replacements);
        }

        return isKnown;
    }

    private void Begin(TrackedOrder order, OrderChange change, List<TrackedOrder> replacements)
    {
        var now = order.Snapshot();
        var wanted = order.Terms with { Amount = change.Amount ?? now.Amount, Price = change.Price ?? now.Price };
        var (terms, refusal) = Obstacle(order) is { } obstacle ? (wanted, obstacle) : _core.Round(wanted);
        if (refusal is null && terms.Amount <= now.ExecutedAmount)
        {
            refusal = new Refusal(EndReason.InvalidOrder, $"The new total must be above the {Decimals.Text(now.ExecutedAmount)} that has executed: cancel the order to stop it.");
        }

        if (refusal is not null)
        {
            _core.Events.Publish(new OrderModifyRefused(now, refusal));
        }
        else if ((terms.Amount, terms.Price) == (now.Amount, now.Price))
        {
            // Sending it would cost the order its place in the queue, and the account a request.
            _core.Events.Publish(new OrderModified(now));
        }
        else
        {
            Replace(order, terms, isTrim: false, replacements);
        }
    }

    private Refusal? Obstacle(TrackedOrder order) => (order.Chain?.Current ?? order) switch
    {
        _ when !_venueReplacesOrders => new(EndReason.Unsupported, "This venue cannot modify an order: cancel it and place another."),
        { IsExternal: true } => new(EndReason.Unsupported, "An order that was placed elsewhere can be cancelled, but not modified."),
        { Terms.NeverRests: true } or { Terms.StartsAtOnce: false } => new(EndReason.Unsupported, "Only a limit or post-only order without a trigger or schedule can be modified."),
        _ when order.Exits.Any(exit => exit.IsWorking) =>
            new(EndReason.Unsupported, "Replacing an entry would cancel its exits and leave it unprotected: cancel it, and place it with exits again."),
        { IsAcknowledged: false } => new(EndReason.NotReady, "The exchange has not accepted the order yet."),
        { Chain.Pending: not null } => new(EndReason.NotReady, "Another modification of the order is under way."),
        { IsWorking: false } or { IsOverdue: true } or { Cancel: not null } => Refusals.OrderIsEnding,
        _ => null,
    };

    private void Replace(TrackedOrder order, OrderRequest whole, bool isTrim, List<TrackedOrder> replacements)
    {
        var (rest, refusal) = _core.Round(whole with { Amount = whole.Amount - order.Snapshot().ExecutedAmount });
        var replacement = _core.Tracker.TrackReplacement(order, rest, whole.Amount, isTrim);
        replacement.IsExit = _core.Risk.IsWayOut(rest);
        _queue.Admit(replacement, refusal, replacements);
    }

    private Task TrimAsync(List<TrackedOrder> orders)
    {
        lock (_core.Gate)
        {
            var replacements = new List<TrackedOrder>();
            foreach (var chain in orders.Select(order => order.Chain).OfType<ReplacementChain>().Where(chain => chain.HasExcess))
            {
                if (chain.CannotBeTrimmed || chain.Execution.Amount >= chain.Amount)
                {
                    _canceller.Request(chain.Head);
                }
                else
                {
                    Replace(chain.Head, chain.Current.Terms with { Amount = chain.Amount }, isTrim: true, replacements);
                }
            }

            _queue.Dispatcher.Enqueue(replacements);
        }

        return Task.CompletedTask;
    }
}
