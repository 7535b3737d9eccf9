using TradingConnectors.Runtime;

namespace TradingConnectors.Tracking;

/// <summary>What has to be done for which order, and when, if the stream does not make it unnecessary first.</summary>
internal sealed class FollowUps(Clock clock)
{
    /// <summary>How far an exchange's queries are assumed to lag at most, where nothing that it says can settle the matter.</summary>
    public static readonly TimeSpan QueryLag = TimeSpan.FromSeconds(20);

    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan PauseAfterAcceptedCancel = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan TwapSlack = TimeSpan.FromSeconds(30);

    public Agenda Cancels { get; } = new(clock);

    public Agenda LookUps { get; } = new(clock);

    public Agenda FillReads { get; } = new(clock);

    public Agenda Expiries { get; } = new(clock);

    public Agenda Trims { get; } = new(clock);

    public AwaitedFills AwaitedFills { get; } = new(clock);

    public void TrimIfInExcess(TrackedOrder order)
    {
        if (order.Chain is { HasExcess: true } chain)
        {
            Trims.Add(chain.Head, TimeSpan.Zero);
        }
    }

    /// <summary>Legs drift, so a TWAP gets a tenth more than its duration, and some slack.</summary>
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
            PlanEndOfRest(order);
        }

        if (order.Cancel is not null)
        {
            CancelNow(order);
        }

        LookUpIfOwedNews(order);
        TrimIfInExcess(order);
    }

    /// <summary>Call when the order goes out.</summary>
    public void PlanExpiry(TrackedOrder order)
    {
        if (TimeAllowed(order.Terms) is { } allowed)
        {
            order.ExpiresAt ??= clock.Elapsed + allowed;
            Expiries.Add(order, order.ExpiresAt.Value - clock.Elapsed);
        }
    }

    /// <summary>Call when a trigger fires. An exchange may hold a market order to its bound only as a limit order, whose rest would stay.</summary>
    public void PlanEndOfRest(TrackedOrder order)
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
        Cancels.Add(order, cancel.IsAccepted ? PauseAfterAcceptedCancel : Pause(cancel.TriesMade++));

    public void LookUpIfOwedNews(TrackedOrder order)
    {
        if (order.IsOwedNews)
        {
            LookUps.Add(order, Pause(order.LookUpsMade));
        }
        else
        {
            order.LookUpsMade = 0;
        }
    }

    /// <summary>The order has ended without its fills, or a report has shown that one is missing.</summary>
    public void ReadFills(TrackedOrder order)
    {
        AwaitedFills.Add(order);
        var pause = Pause(order.FillReadsMade);
        var lagLeft = order.Ending is { } ending ? ending.KnownAt + QueryLag - clock.Elapsed : TimeSpan.Zero;
        FillReads.Add(order, lagLeft > TimeSpan.Zero && lagLeft < pause ? lagLeft : pause);
    }

    public void StopReadingFills(TrackedOrder order)
    {
        AwaitedFills.Remove(order);
        FillReads.Remove(order);
        order.FillReadsMade = 0;
    }

    /// <summary>The order has ended: only its fills can still matter.</summary>
    public void DropRequests(TrackedOrder order)
    {
        Cancels.Remove(order);
        LookUps.Remove(order);
        Expiries.Remove(order);
    }

    private static TimeSpan Pause(int triesMade) => Clock.BackOff(FirstPause, triesMade, LongestPause);
}
