using TradingConnectors.Runtime;
using TradingConnectors.Tracking;

namespace TradingConnectors.Reconciliation;

/// <summary>Asks the exchange about single orders when the stream has not said what it should have.</summary>
internal sealed class OrderInquiries
{
    private const int ParallelLookUps = 4;

    // A read of the fills is among the dearest requests, and one serves every order that is due.
    private static readonly TimeSpan FillReadSpacing = TimeSpan.FromSeconds(4);

    private readonly ConnectorCore _core;
    private readonly AgendaRunner _lookUps;
    private readonly AgendaRunner _fillReads;
    private readonly WorkCount _lookingUp;

    public OrderInquiries(ConnectorCore core)
    {
        _core = core;
        _lookingUp = new WorkCount(core.Gate);
        _lookUps = new AgendaRunner(core, core.Tracker.FollowUps.LookUps, due => LookUpAsync(due[0])) { BatchSize = 1, Parallelism = ParallelLookUps, Counter = _lookingUp };
        _fillReads = new AgendaRunner(core, core.Tracker.FollowUps.FillReads, ReadFillsAsync) { BatchSize = int.MaxValue, Parallelism = 1, Spacing = FillReadSpacing };
    }

    /// <summary>Call under the gate as time passes.</summary>
    public void Tick()
    {
        _lookUps.Wake();
        _fillReads.Wake();
    }

    /// <summary>Waits until every look-up that is due has been made.</summary>
    public Task<bool> UntilLookedUpAsync(CancellationToken cancellationToken) => _lookingUp.UntilBelowAsync(1, cancellationToken);

    private async Task LookUpAsync(TrackedOrder order)
    {
        var sent = _core.Locked(order.ForVenue);
        var report = await _core.Calls.TryQueryAsync("look an order up", token => _core.Venue.GetOrderAsync(sent, token));
        lock (_core.Gate)
        {
            order.LookUpsMade++;
            if (report is null || _core.Tracker.Orders.Find(report.WireId, report.ExchangeOrderId) != order)
            {
                _core.Tracker.Story.MarkUnconfirmed(order, "The exchange did not show the order when asked.");
            }
            else
            {
                _core.Tracker.Apply(report);
                _core.Tracker.FollowUps.LookUpIfOwedNews(order);
            }
        }
    }

    private async Task ReadFillsAsync(List<TrackedOrder> orders)
    {
        // A missing fill is nearly always recent. Only if a first read lacks it does the search go back to the order's start.
        var since = _core.Locked(() => orders.Min(order => order.Ending is { FillReadsMade: > 0 } ? order.FillsFrom : _core.Tracker.FillsReadUpTo));
        var begunAt = _core.Clock.Elapsed;
        var wasRead = await FillCatchUp.TryAsync(_core, since);
        lock (_core.Gate)
        {
            orders.ForEach(order => _core.Tracker.FillsWereRead(order, wasRead ? begunAt : null));
        }
    }
}
