namespace TradingConnectors.Workers;

/// <summary>Asks the exchange about single orders when the stream has not said what it should have.</summary>
internal sealed class StatusChecker(StateGate gate, Venue venue, VenueCalls calls, AccountHistory history, Clock clock)
{
    public async Task LookUpAsync(TrackedOrder order)
    {
        var sent = gate.Read(_ => order.ForVenue());
        var answer = await calls.TryQueryAsync("look an order up", async token => new Answer(await venue.GetOrderAsync(sent, token)));
        gate.Update(state => state.Tracker.ApplyLookUp(order, answer?.Report, wasAnswered: answer is not null));
    }

    public async Task ReadFillsAsync(List<TrackedOrder> orders)
    {
        // A missing fill is nearly always recent. Only if a first read lacks it does the search go back to the order's start.
        var since = gate.Read(state => orders.Min(order => order.Findings.FillReadsMade > 0 ? order.FillsFrom : state.Tracker.FillsReadUpTo));
        var begunAt = clock.Elapsed;
        var wasRead = await history.TryReadFillsAsync(since);
        gate.Update(state => orders.ForEach(order => state.Tracker.FillsWereRead(order, wasRead ? begunAt : null)));
    }

    private sealed record Answer(OrderReport? Report);
}
