namespace TradingConnectors.State;

/// <summary>What has to be done for which order, and when, if the stream does not make it unnecessary first.</summary>
internal sealed class FollowUps(Clock clock, int cancelBatchSize, int parallelCancels, Effects effects)
{
    private const int ParallelLookUps = 4;

    /// <summary>How far an exchange's queries are assumed to lag at most, where nothing that it says proves how far they have got.</summary>
    public static readonly TimeSpan QueryLag = TimeSpan.FromSeconds(20);

    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan PauseAfterAcceptedCancel = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan TwapSlack = TimeSpan.FromSeconds(30);

    // A read of the fills is among the most expensive requests, and one serves every order that is due.
    private static readonly TimeSpan FillReadSpacing = TimeSpan.FromSeconds(4);

    public DueQueue Cancels { get; } = new(clock, effects, cancelBatchSize, parallelCancels);

    public DueQueue LookUps { get; } = new(clock, effects, batchSize: 1, ParallelLookUps);

    public DueQueue FillReads { get; } = new(clock, effects, spacing: FillReadSpacing);

    public DueQueue Expiries { get; } = new(clock, effects);

    public DueQueue Trims { get; } = new(clock, effects);

    public AwaitedFills AwaitedFills { get; } = new(clock);

    public void TrimIfInExcess(TrackedOrder order)
    {
        if (order.Chain is { HasExcess: true } chain)
        {
            Trims.Add(chain.Head, TimeSpan.Zero);
        }
    }

    /// <summary>An order's lifetime. A TWAP's slices can run late, so it gets its duration plus 10% and 30 seconds.</summary>
    public static TimeSpan? TimeAllowed(OrderRequest terms) => terms.Lifetime ?? (terms.Twap?.Duration * 1.1) + TwapSlack;

    /// <summary>Plans again what was planned for an order before a restart.</summary>
    public void Resume(TrackedOrder order)
    {
        if (order.Ending is not null)
        {
            ReadFills(order);
            return;
        }

        if (!order.IsExternal)
        {
            PlanExpiry(order);
        }

        if (order.Terms.Trigger is not null)
        {
            PlanCancelOfRemainder(order);
        }

        if (order.Cancel is not null)
        {
            CancelNow(order);
        }

        PlanStatusCheck(order);
        TrimIfInExcess(order);
    }

    /// <summary>Call when the order goes out.</summary>
    public void PlanExpiry(TrackedOrder order)
    {
        if (TimeAllowed(order.Terms) is { } allowed)
        {
            order.ExpireAt(clock.Elapsed + allowed);
            Expiries.Add(order, order.ExpiresAt!.Value - clock.Elapsed);
        }
    }

    /// <summary>Call when a trigger fires. An exchange may hold a market order to its bound only as a limit order, whose remaining amount would stay on the book.</summary>
    public void PlanCancelOfRemainder(TrackedOrder order)
    {
        if (order is { IsImmediate: true, IsWorking: true, IsExternal: false })
        {
            Expiries.Add(order, FirstPause);
        }
    }

    public void CancelNow(TrackedOrder order)
    {
        if (order.IsWorking)
        {
            Cancels.Add(order, TimeSpan.Zero);
        }
    }

    public void CancelAgain(TrackedOrder order, CancelProgress cancel) =>
        Cancels.Add(order, cancel.IsAccepted ? PauseAfterAcceptedCancel : Pause(cancel.TriesMade - 1));

    public void PlanStatusCheck(TrackedOrder order)
    {
        if (order.NeedsStatusCheck)
        {
            LookUps.Add(order, Pause(order.Findings.LookUpsMade));
        }
        else if (order.Findings.LookUpsMade > 0)
        {
            order.UpdateFindings(order.Findings with { LookUpsMade = 0 });
        }
    }

    /// <summary>The order has ended without its fills, or a report has shown that one is missing.</summary>
    public void ReadFills(TrackedOrder order)
    {
        AwaitedFills.Add(order);
        var pause = Pause(order.Findings.FillReadsMade);
        var lagLeft = order.Ending is { } ending ? ending.KnownAt + QueryLag - clock.Elapsed : TimeSpan.Zero;
        FillReads.Add(order, lagLeft > TimeSpan.Zero && lagLeft < pause ? lagLeft : pause);
    }

    public void StopReadingFills(TrackedOrder order)
    {
        AwaitedFills.Remove(order);
        FillReads.Remove(order);
        order.UpdateFindings(order.Findings with { FillReadsMade = 0 });
    }

    /// <summary>The order has ended: only its fills can still matter.</summary>
    public void DropRequests(TrackedOrder order)
    {
        Cancels.Remove(order);
        LookUps.Remove(order);
        Expiries.Remove(order);
    }

    private static TimeSpan Pause(int triesMade) => Backoff.Pause(FirstPause, triesMade, LongestPause);
}
