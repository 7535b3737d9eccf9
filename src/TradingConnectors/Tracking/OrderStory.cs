using Microsoft.Extensions.Logging;
using TradingConnectors.Runtime;
using TradingConnectors.Telemetry;
using TradingConnectors.Venues;

namespace TradingConnectors.Tracking;

/// <summary>
/// The transitions of one order, and the only place that raises its story: Created, any number of Filled, then
/// Completed or Cancelled; or Failed alone.
/// </summary>
internal sealed class OrderStory(OrderIndex index, HeldReports held, FollowUps followUps, Clock clock, EventHub events, Recorder telemetry, ILogger logger)
{
    /// <summary>The place of every acknowledgement from before a restart.</summary>
    public const long AcknowledgedEarlier = 1;

    /// <summary>An order has ended for its caller.</summary>
    public event Action<TrackedOrder>? Closed;

    public long Acknowledgements { get; private set; } = AcknowledgedEarlier;

    public UnconfirmedOrders Unconfirmed { get; } = new(clock);

    public void Apply(TrackedOrder order, OrderReport report)
    {
        if (order.IsDone)
        {
            return;
        }

        order.NoteChange();
        switch (report.Status)
        {
            case ReportedStatus.Rejected when report.IsVerdictOfAbsence && (order.IsAcknowledged || order.WasSeen):
                // The search for the order was overtaken by proof that it arrived.
                break;
            case ReportedStatus.Rejected when !order.IsAcknowledged:
                Finish(order, OrderState.Failed, OrderEnding.CauseOf(report));
                if (report.IsVerdictOfAbsence)
                {
                    // Should the exchange show it after all, it is adopted like any stranger instead of being ignored.
                    index.Unbind(order);
                }

                break;
            case ReportedStatus.Filled or ReportedStatus.Cancelled or ReportedStatus.Rejected:
                End(order, report);
                break;
            case ReportedStatus.Open:
                Acknowledge(order);
                NoteTrigger(order, report.IsTriggered);
                NoteProgress(order, report.RemainingAmount);
                followUps.LookUpIfOwedNews(order);
                break;
            default:
                order.WasSeen = true;
                if (order.IsAcknowledged)
                {
                    MarkUnconfirmed(order, report.Message ?? "The exchange gave the order a status that is not known.");
                }

                break;
        }
    }

    public void Apply(TrackedOrder order, FillReport fill)
    {
        if (!order.IsAcknowledged || order.IsUntriggered)
        {
            Acknowledge(order);
            NoteTrigger(order, hasFired: true);
            followUps.LookUpIfOwedNews(order);
        }

        var isLate = order.ClosedAs is not null;
        order.Add(fill);
        var snapshot = order.Snapshot();
        var isLast = !order.IsDone && order.Executed >= order.Terms.Amount && snapshot.ExecutedAmount >= snapshot.Amount && order.Chain is not { OpenParts.Count: > 1 };
        events.Publish(new OrderFilled(isLast ? snapshot with { State = OrderState.Filled } : snapshot, fill, isLate));
        if (order is { Ending: null, ReportedExecuted: > 0, MissingFillAmount: 0 })
        {
            followUps.StopReadingFills(order);
        }

        if (order.Executed > order.Terms.Amount)
        {
            logger.Overfilled(order.Id, order.Executed, order.Terms.Amount);
        }

        CloseIfAccountedFor(order);
        followUps.TrimIfInExcess(order);
    }

    /// <summary>Fails an order that certainly did not run.</summary>
    public void Fail(TrackedOrder order, Refusal refusal)
    {
        if (order.IsInDoubt)
        {
            Finish(order, OrderState.Failed, refusal);
        }
    }

    /// <summary>Ends an order of which nothing more can ever be learnt.</summary>
    public void Abandon(TrackedOrder order, Refusal cause) => Finish(order, order.IsAcknowledged ? OrderState.Cancelled : OrderState.Failed, cause);

    /// <summary>Ends an order on an operator's word. Nobody knows that nothing executed, so it does not fail.</summary>
    public void GiveUp(TrackedOrder order)
    {
        if (order.Replaces is null)
        {
            Acknowledge(order);
            Finish(order, OrderState.Cancelled, Refusals.Abandoned);
        }
        else
        {
            // The order goes on with its old terms. Should the replacement show after all, it is adopted.
            Finish(order, OrderState.Failed, Refusals.Abandoned);
            index.Unbind(order);
        }
    }

    public void MarkUnconfirmed(TrackedOrder order, string cause)
    {
        if (order.IsWorking && !order.IsUnconfirmed)
        {
            Unconfirmed.Add(order);
            order.NoteChange();
            events.Publish(new OrderUnconfirmed(order.Snapshot(), cause));
            telemetry.Unconfirmed(order);
            logger.Unconfirmed(order.Id, cause);
        }

        followUps.LookUpIfOwedNews(order);
    }

    /// <summary>A read of the fills, begun at the given time, has been applied; or it failed, and the time is null.</summary>
    public void FillsWereRead(TrackedOrder order, TimeSpan? begunAt)
    {
        if (order.IsDone || order is { Ending: null, MissingFillAmount: 0 })
        {
            return;
        }

        if (order.Ending is { } ending && order.Executed >= Math.Max(ending.AtLeast, order.ReportedExecuted) && begunAt >= ending.KnownAt + FollowUps.QueryLag)
        {
            Finish(order, OrderState.Cancelled, ending.CauseFor(order));
            return;
        }

        if (++order.FillReadsMade == 4)
        {
            logger.FillsOverdue(order.Id);
        }

        followUps.ReadFills(order);
    }

    // An exchange trims a reduce-only order, and an external one has a past that we did not see, so their remainders prove nothing.
    private void NoteProgress(TrackedOrder order, decimal? remaining)
    {
        if (remaining is >= 0 && order is { IsWorking: true, IsExternal: false, Terms.ReduceOnly: false })
        {
            order.ReportedExecuted = Math.Max(order.ReportedExecuted, order.Terms.Amount - remaining.Value);
            if (order.MissingFillAmount > 0)
            {
                followUps.ReadFills(order);
            }
        }
    }

    private void Acknowledge(TrackedOrder order)
    {
        Unconfirmed.Remove(order);
        if (!order.IsAcknowledged)
        {
            order.AcknowledgedAs = ++Acknowledgements;
            Announce(order);
            if (order.Cancel is { IsAccepted: false })
            {
                // The cancel may have overtaken the order.
                followUps.CancelNow(order);
            }
        }

        order.Notify();
    }

    private void Announce(TrackedOrder order)
    {
        if (order is not { Chain: { } chain, Replaces: { } replaced })
        {
            telemetry.Acknowledged(order);
            events.Publish(new OrderCreated(order.Snapshot()));
            return;
        }

        chain.Promote(order);
        followUps.LookUpIfOwedNews(replaced);
        followUps.TrimIfInExcess(order);
        events.Publish(new OrderModified(order.Snapshot()));
    }

    private void NoteTrigger(TrackedOrder order, bool hasFired)
    {
        if (hasFired && order.IsUntriggered)
        {
            order.IsUntriggered = false;
            if (!order.IsDone)
            {
                events.Publish(new OrderTriggered(order.Snapshot()));
                followUps.PlanEndOfRest(order);
            }
        }
    }

    private void End(TrackedOrder order, OrderReport report)
    {
        if (order.Ending is null)
        {
            order.Ending = new OrderEnding(clock.Elapsed);
            followUps.StopReadingFills(order);
        }

        order.Ending.Add(order, report);
        followUps.DropRequests(order);
        Acknowledge(order);
        NoteTrigger(order, report is { IsTriggered: true } or { Status: ReportedStatus.Filled } or { Reason: EndReason.ImmediateOrCancel });
        CloseIfAccountedFor(order);
        if (!order.IsDone)
        {
            followUps.ReadFills(order);
        }
    }

    private void CloseIfAccountedFor(TrackedOrder order)
    {
        if (order.IsDone)
        {
            return;
        }

        if (order.Executed >= order.Terms.Amount)
        {
            Finish(order, OrderState.Filled, null);
        }
        else if (order.Ending is { } ending && order.Executed >= ending.AtMost)
        {
            Finish(order, OrderState.Cancelled, ending.CauseFor(order));
        }
    }

    private void Finish(TrackedOrder order, OrderState state, Refusal? cause)
    {
        order.FinalState = state;
        order.EndCause = cause;
        order.NoteChange();
        order.Exposure?.Recount(order);
        Unconfirmed.Remove(order);
        held.Resolve(order);
        followUps.DropRequests(order);
        followUps.StopReadingFills(order);

        if (order.Chain is { } chain)
        {
            FinishPart(order, chain);
        }

        if (order.ClosedAs is not null)
        {
            Close(order);
        }

        index.Retire(order);
        order.Notify();
    }

    private void FinishPart(TrackedOrder part, ReplacementChain chain)
    {
        chain.OpenParts.Remove(part);
        if (part is { Replaces: { } kept, EndCause: { } refusal })
        {
            chain.Abandon(refusal, clock.Elapsed, wasSent: part.Ticket is not null);
            events.Publish(new OrderModifyRefused(part.Snapshot(), refusal));
            followUps.TrimIfInExcess(part);
            if (part.Ticket is not null && kept.IsWorking)
            {
                // The exchange may have cancelled it before it refused the replacement.
                followUps.LookUps.Add(kept, TimeSpan.Zero);
            }
        }

        if (chain.OpenParts.Count == 0)
        {
            chain.Close();
        }
    }

    private void Close(TrackedOrder order)
    {
        index.Close(order);
        order.Whole.Exposure?.Close();
        var snapshot = order.Snapshot();
        telemetry.Ended(order, snapshot);
        Closed?.Invoke(order);
        events.Publish(snapshot.State switch
        {
            OrderState.Filled => new OrderCompleted(snapshot),
            OrderState.Cancelled => new OrderCancelled(snapshot),
            _ => new OrderFailed(snapshot),
        });
    }
}
