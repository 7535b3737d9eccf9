using TradingConnectors.Runtime;
using TradingConnectors.Tracking;
using TradingConnectors.Venues;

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
        var answer = await _core.Calls.TryQueryAsync("look an order up", async token => new Answer(await _core.Venue.GetOrderAsync(sent, token)));
        lock (_core.Gate)
        {
            order.LookUpsMade++;
            if (answer is { Report: null } && order.IsUnlisted && EndIfForgotten(order))
            {
                return;
            }

            if (answer?.Report is not { } report || _core.Tracker.Orders.Find(report.WireId, report.ExchangeOrderId) != order)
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

    /// <summary>
    /// The order is not listed, and a look-up shows nothing. If the exchange has also refused its cancel as unknown, for longer than
    /// a query can lag, it has forgotten the order. As with any end that has no total, a read of the fills then closes it.
    /// </summary>
    private bool EndIfForgotten(TrackedOrder order)
    {
        if (_core.Clock.Elapsed - order.Cancel?.NotFoundSince >= FollowUps.QueryLag)
        {
            const string Message = "The exchange no longer knows the order: it does not list it, show it or cancel it.";
            _core.Tracker.Story.Apply(order, new OrderReport { TradingPair = order.Terms.TradingPair, Status = ReportedStatus.Cancelled, Message = Message });
            _core.Tracker.ReleaseHeld();
            return true;
        }

        if (order is { IsWorking: true, Cancel: null } && (order.IsImmediate || order.IsSuperseded))
        {
            // It should be over in any case, so a cancel can do no harm, and its answer is the missing proof.
            _core.Tracker.FollowUps.Expiries.Add(order, TimeSpan.Zero);
        }

        return false;
    }

    private async Task ReadFillsAsync(List<TrackedOrder> orders)
    {
        // A missing fill is nearly always recent. Only if a first read lacks it does the search go back to the order's start.
        var since = _core.Locked(() => orders.Min(order => order.FillReadsMade > 0 ? order.FillsFrom : _core.Tracker.FillsReadUpTo));
        var begunAt = _core.Clock.Elapsed;
        var wasRead = await FillCatchUp.TryAsync(_core, since);
        lock (_core.Gate)
        {
            orders.ForEach(order => _core.Tracker.FillsWereRead(order, wasRead ? begunAt : null));
        }
    }

    private sealed record Answer(OrderReport? Report);
}
