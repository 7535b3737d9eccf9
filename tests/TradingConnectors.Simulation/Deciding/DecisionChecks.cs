using TradingConnectors.Simulation.Checking;

namespace TradingConnectors.Simulation.Deciding;

/// <summary>Holds what a strategy remembers against what reached the exchange, and against the journals.</summary>
/// <param name="remembered">The steps that lead to its state.</param>
/// <param name="arrived">The orders that the exchange took in, by its own ledger.</param>
/// <param name="journalled">Every event in the journals.</param>
internal sealed class DecisionChecks(List<Step> remembered, List<LedgerOrder> arrived, List<ConnectorEvent> journalled)
{
    private static readonly TimeSpan MaxAge = TimeSpan.FromSeconds(5);

    private readonly Dictionary<string, Placed> _placed = remembered.OfType<Placed>().ToDictionary(placed => placed.Request.Tag!);
    private readonly ILookup<string?, LedgerOrder> _arrived = arrived.ToLookup(order => order.Tag);
    private readonly ILookup<string?, OrderEvent> _heard = remembered.OfType<Heard>().Select(heard => heard.Event).OfType<OrderEvent>().ToLookup(e => e.Tag);

    public IEnumerable<Violation> All(bool isAllCancelled) => [.. CheckArrivals(), .. CheckDecisions(isAllCancelled), .. CheckAges(), .. CheckEvents(), .. CheckCandles()];

    // A decision that the state has forgotten is made again, so its order must never have left.
    private IEnumerable<Violation> CheckArrivals() => _arrived
        .Where(orders => orders.Key is { } tag && (orders.Count() > 1 || !_placed.ContainsKey(tag)))
        .Select(orders => Violation.Of(Rule.NoDecisionTwice, $"Order {orders.Key} reached the exchange {orders.Count()} times, and the state has it {(_placed.ContainsKey(orders.Key!) ? 1 : 0)} times."));

    private IEnumerable<Violation> CheckDecisions(bool isAllCancelled)
    {
        var cancelled = remembered.OfType<Cancelled>().Select(cancel => cancel.Tag).ToHashSet();
        foreach (var tag in _placed.Keys)
        {
            var endings = _heard[tag].Count(e => e is OrderCompleted or OrderCancelled or OrderFailed);
            if (endings > 1)
            {
                yield return Violation.Of(Rule.NoDecisionTwice, $"The strategy heard {endings} endings of order {tag}.");
            }
            else if (endings == 0 && !_heard[tag].Any(e => e is OrderCreated))
            {
                yield return Violation.Of(Rule.NoDecisionLost, $"The state has order {tag}, and the strategy heard neither that it was created nor that it failed.");
            }
            else if (endings == 0 && (isAllCancelled || cancelled.Contains(tag)))
            {
                yield return Violation.Of(Rule.NoDecisionLost, $"The state has a cancel of order {tag}, which has not ended.");
            }
        }
    }

    // A stop-loss or take-profit may go out at any age.
    private IEnumerable<Violation> CheckAges() => _placed
        .Where(placed => placed.Value.Request.Trigger is null && _arrived[placed.Key].Any() && _heard[placed.Key].Any(e => e.Order.CreatedAt - placed.Value.At > MaxAge))
        .Select(placed => Violation.Of(Rule.NoStaleOrder, $"Order {placed.Key} was decided at {placed.Value.At:O}, and went out after {_heard[placed.Key].First().Order.CreatedAt:O}."));

    private IEnumerable<Violation> CheckEvents()
    {
        foreach (var (connector, first) in remembered.OfType<Began>())
        {
            var owed = journalled.Where(e => e.ConnectorName == connector && e.Sequence > first && Decider.Remembers(e)).Select(Identity).ToList();
            var heard = remembered.OfType<Heard>().Select(step => step.Event).Where(e => e.ConnectorName == connector).Select(Identity).ToList();
            if (!owed.SequenceEqual(heard))
            {
                var same = owed.Zip(heard).TakeWhile(pair => pair.First == pair.Second).Count();
                yield return Violation.Of(Rule.EveryEventOnce, $"The journal of {connector} has {owed.ElementAtOrDefault(same)} where the state has {heard.ElementAtOrDefault(same)}.");
            }
        }

        // After a crash on a full disk another event can have the same number.
        static string Identity(ConnectorEvent e) => FormattableString.Invariant($"{e.GetType().Name} {e.Sequence} of {e.Timestamp:O}");
    }

    private IEnumerable<Violation> CheckCandles()
    {
        var times = remembered.OfType<SawCandle>().Select(candle => candle.OpenTime).ToList();
        return times.Zip(times.Skip(1))
            .Where(pair => pair.Second - pair.First != Decider.CandleInterval)
            .Select(pair => Violation.Of(Rule.EveryCandleOnce, $"The candle of {pair.Second:O} came after that of {pair.First:O}."));
    }
}
