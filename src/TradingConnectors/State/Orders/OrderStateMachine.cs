namespace TradingConnectors.State;

/// <summary>
/// The transitions of one order, and the only place that raises its lifecycle events: Created, any number of Filled, then
/// Completed or Cancelled; or Failed alone.
/// </summary>
internal sealed class OrderStateMachine(OrderIndex index, HeldReports held, FollowUps followUps, Clock clock, EventSequence events, Effects effects)
{
    /// <summary>The acknowledgement number of every order that was acknowledged before a restart.</summary>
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

        switch (report.Status)
        {
            case ReportedStatus.Rejected when report.IsInferredFromAbsence && (order.IsAcknowledged || order.WasSeen):
                // The venue did not find the order, but another report has since shown that it arrived.
                break;
            case ReportedStatus.Rejected when !order.IsAcknowledged:
                Finish(order, OrderState.Failed, OrderEnding.CauseOf(report));
                if (report.IsInferredFromAbsence)
                {
                    // Should the exchange show it after all, it is adopted as an external order instead of being ignored.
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
                followUps.PlanStatusCheck(order);
                break;
            default:
                order.MarkSeen();
                if (order.IsAcknowledged)
                {
                    MarkUnconfirmed(order, report.Message ?? "The exchange gave the order a status that is not known.");
                }

                break;
        }
    }

    public void Apply(TrackedOrder order, FillReport fill, Position? position)
    {
        if (!order.IsAcknowledged || order.IsUntriggered)
        {
            Acknowledge(order);
            NoteTrigger(order, hasFired: true);
            followUps.PlanStatusCheck(order);
        }

        var isLate = order.ClosedAs is not null;
        order.Add(fill);
        var snapshot = order.Snapshot();
        var isLast = !order.IsDone && order.Executed >= order.Terms.Amount && snapshot.ExecutedAmount >= snapshot.Amount && order.Chain is not { OpenParts.Count: > 1 };
        events.Raise(new OrderFilled(isLast ? snapshot with { State = OrderState.Filled } : snapshot, fill, isLate, position));
        if (order is { Ending: null, Findings.ReportedExecuted: > 0, MissingFillAmount: 0 })
        {
            followUps.StopReadingFills(order);
        }

        if (order.Executed > order.Terms.Amount)
        {
            effects.Add(new LogLine.Overfilled(order.Id, order.Executed, order.Terms.Amount));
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
    public void EndUnknown(TrackedOrder order, Refusal cause) => Finish(order, order.IsAcknowledged ? OrderState.Cancelled : OrderState.Failed, cause);

    /// <summary>Ends an order on an operator's word. Nobody knows that nothing executed, so it does not fail.</summary>
    public void Abandon(TrackedOrder order)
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
            order.MarkUnconfirmed(true);
            Unconfirmed.Add(order);
            events.Raise(new OrderUnconfirmed(order.Snapshot(), cause));
        }

        followUps.PlanStatusCheck(order);
    }

    /// <summary>Takes the outcome of a look-up that did not show the order: an empty answer, or none at all.</summary>
    public void NoteNotShown(TrackedOrder order, bool wasAnswered)
    {
        var isUnknown = wasAnswered && order.Findings.IsUnlisted;
        if (isUnknown && clock.Elapsed - order.Cancel?.NotFoundSince >= FollowUps.QueryLag)
        {
            // Its cancel has been refused as unknown too, for longer than a query can lag. As with any end without a total, a read of the fills closes it.
            const string Message = "The exchange no longer knows the order: it does not list it, show it or cancel it.";
            Apply(order, new OrderReport { TradingPair = order.Terms.TradingPair, Status = ReportedStatus.Cancelled, Message = Message });
            return;
        }

        if (isUnknown && order is { IsWorking: true, Cancel: null } && (order.IsImmediate || order.IsSuperseded))
        {
            // It should be over in any case, so a cancel can do no harm, and its answer is the missing proof.
            followUps.Expiries.Add(order, TimeSpan.Zero);
        }

        MarkUnconfirmed(order, "The exchange did not show the order when asked.");
    }

    /// <summary>A read of the fills, begun at the given time, has been applied; or it failed, and the time is null.</summary>
    public void FillsWereRead(TrackedOrder order, TimeSpan? begunAt)
    {
        if (order.IsDone || order is { Ending: null, MissingFillAmount: 0 })
        {
            return;
        }

        if (order.Ending is { } ending && order.Executed >= Math.Max(ending.AtLeast, order.Findings.ReportedExecuted) && begunAt >= ending.KnownAt + FollowUps.QueryLag)
        {
            Finish(order, OrderState.Cancelled, ending.CauseFor(order));
            return;
        }

        order.UpdateFindings(order.Findings with { FillReadsMade = order.Findings.FillReadsMade + 1 });
        if (order.Findings.FillReadsMade == 4)
        {
            effects.Add(new LogLine.FillsOverdue(order.Id));
        }

        followUps.ReadFills(order);
    }

    // An exchange trims a reduce-only order, and an external one has a past that we did not see, so their remainders prove nothing.
    private void NoteProgress(TrackedOrder order, decimal? remaining)
    {
        if (remaining is >= 0 && order is { IsWorking: true, IsExternal: false, Terms.ReduceOnly: false })
        {
            order.UpdateFindings(order.Findings with { ReportedExecuted = Math.Max(order.Findings.ReportedExecuted, order.Terms.Amount - remaining.Value) });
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
            order.Acknowledge(++Acknowledgements);
            Announce(order);
            if (order.Cancel is { IsAccepted: false })
            {
                // The cancel may have overtaken the order.
                followUps.CancelNow(order);
            }
        }
    }

    private void Announce(TrackedOrder order)
    {
        if (order is not { Chain: { } chain, Replaces: { } replaced })
        {
            events.Raise(new OrderCreated(order.Snapshot()));
            return;
        }

        chain.Promote(order);
        followUps.PlanStatusCheck(replaced);
        followUps.TrimIfInExcess(order);
        events.Raise(new OrderModified(order.Snapshot()));
    }

    private void NoteTrigger(TrackedOrder order, bool hasFired)
    {
        if (hasFired && order.IsUntriggered)
        {
            order.Trigger();
            if (!order.IsDone)
            {
                events.Raise(new OrderTriggered(order.Snapshot()));
                followUps.PlanCancelOfRemainder(order);
            }
        }
    }

    private void End(TrackedOrder order, OrderReport report)
    {
        if (order.Ending is null)
        {
            followUps.StopReadingFills(order);
        }

        order.End((order.Ending ?? new OrderEnding(clock.Elapsed)).With(order, report));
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
        order.Finish(state, cause);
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
    }

    private void FinishPart(TrackedOrder part, ReplacementChain chain)
    {
        chain.Remove(part);
        if (part is { Replaces: { } kept, EndCause: { } refusal })
        {
            chain.Refuse(refusal, clock.Elapsed, wasSent: part.Ticket is not null);
            events.Raise(new OrderModifyRefused(part.Snapshot(), refusal));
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
        var snapshot = order.Snapshot();
        Closed?.Invoke(order);
        events.Raise(snapshot.State switch
        {
            OrderState.Filled => new OrderCompleted(snapshot),
            OrderState.Cancelled => new OrderCancelled(snapshot),
            _ => new OrderFailed(snapshot),
        });
    }
}
