using System.Text.Json.Serialization;

namespace TradingConnectors.Journals;

/// <summary>The facts about one order on the exchange that must outlive the process. Counts of tries and pauses start afresh.</summary>
internal sealed record SavedOrder(long Serial, ClientOrderId Id, OrderRequest Terms, DateTimeOffset CreatedAt)
{
    public bool IsExternal { get; init; }

    public ClientOrderId? EntryId { get; init; }

    /// <summary>The serial of the first part, if the order has been modified.</summary>
    public long? Chain { get; init; }

    public DateTimeOffset? ExpiresAt { get; init; }

    /// <summary>Without one, an order of ours certainly never left.</summary>
    public SavedTicket? Ticket { get; init; }

    public ExchangeOrderId? ExchangeId { get; init; }

    public bool IsUnbound { get; init; }

    public bool IsAcknowledged { get; init; }

    public bool WasSeen { get; init; }

    public bool IsUnconfirmed { get; init; }

    public bool IsUntriggered { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsMarkedAbandoned { get; init; }

    public SavedCancel? Cancel { get; init; }

    public SavedEnding? Ending { get; init; }

    public OrderState? FinalState { get; init; }

    public Refusal? EndCause { get; init; }

    public long RetiredAs { get; init; }

    public Execution Execution { get; init; }

    public int FillCount { get; init; }

    public DateTimeOffset FillsFrom { get; init; }

    public static SavedOrder Of(TrackedOrder order, Clock clock) => new(order.Serial, order.Id, order.Terms, order.CreatedAt)
    {
        IsExternal = order.IsExternal,
        EntryId = order.EntryId,
        Chain = order.Chain?.Head.Serial,
        ExpiresAt = order.ExpiresAt is { } expiry ? clock.Provider.GetUtcNow() + (expiry - clock.Elapsed) : null,
        Ticket = order is { RecordedTicket: { } ticket } and not { IsDone: true, Ticket: null } ? new(ticket.Request, ticket.WireId, ticket.ExchangeId, ticket.Details) : null,
        ExchangeId = order.ExchangeId,
        IsUnbound = order.IsUnbound,
        IsAcknowledged = order.IsAcknowledged,
        WasSeen = order.WasSeen,
        IsUnconfirmed = order.IsUnconfirmed,
        IsUntriggered = order.IsUntriggered,
        IsMarkedAbandoned = order.IsMarkedAbandoned,
        Cancel = order.Cancel is { } cancel ? new(cancel.IsExpiry) : null,
        Ending = order is { IsDone: false, Ending: { } ending } ? new(ending.Least, ending.Most, ending.Stated, ending.Cause) : null,
        FinalState = order.FinalState,
        EndCause = order.EndCause,
        RetiredAs = order.RetiredAs,
        Execution = order.Execution,
        FillCount = order.FillCount,
        FillsFrom = order.FillsFrom,
    };

    /// <summary>Replays the transitions that lead to these facts.</summary>
    public TrackedOrder Build(Clock clock)
    {
        var order = new TrackedOrder(Serial, Id, Terms, CreatedAt) { IsExternal = IsExternal, IsMarkedAbandoned = IsMarkedAbandoned, FillsFrom = FillsFrom };

        // The ticket is committed before the order's lifetime starts to run, so the time of placing may have to stand in.
        order.ExpireAt((ExpiresAt ?? (Ticket is null ? null : CreatedAt + FollowUps.TimeAllowed(Terms))) - clock.Provider.GetUtcNow() + clock.Elapsed);
        order.Record(Ticket is null ? null : new(Ticket.Request, Ticket.WireId, Ticket.ExchangeId, Ticket.Details));
        order.AssignExchangeId(ExchangeId ?? Ticket?.ExchangeId);
        order.Acknowledge(IsAcknowledged ? OrderStateMachine.AcknowledgedEarlier : 0);
        order.MarkUnconfirmed(IsUnconfirmed);
        order.Add(Execution, FillCount);
        order.Finish(FinalState, EndCause);
        order.Retire(RetiredAs);
        When(EntryId is not null, () => order.AttachTo(EntryId!.Value, isExit: false));
        When(IsUnbound, order.Unbind);
        When(WasSeen, order.MarkSeen);
        When(!IsUntriggered, order.Trigger);
        When(Cancel is not null, () => order.RequestCancel(Cancel!.IsExpiry));
        When(Ending is not null, () => order.End(new(clock.Elapsed, Ending!.AtLeast, Ending.AtMost, Ending.Stated, Ending.Cause)));
        return order;

        static void When(bool hasHappened, Action transition)
        {
            if (hasHappened)
            {
                transition();
            }
        }
    }
}

/// <summary>A ticket with what its venue saved of it. Orders that went out together share the number of their request.</summary>
internal sealed record SavedTicket(long Request, string WireId, ExchangeOrderId? ExchangeId = null, string? Details = null);

internal sealed record SavedCancel(bool IsExpiry);

internal sealed record SavedEnding(decimal AtLeast, decimal AtMost, decimal? Stated = null, Refusal? Cause = null);

/// <summary>A modified order. It has copies of its first and its current part, because it can outlive the memory of either.</summary>
internal sealed record SavedChain(SavedOrder Head, SavedOrder Current, decimal Amount, Execution Execution)
{
    public long? Pending { get; init; }

    public decimal AskedAmount { get; init; }

    public bool IsTrim { get; init; }

    public Refusal? Refused { get; init; }

    public OrderState? FinalState { get; init; }

    public Refusal? EndCause { get; init; }

    public static SavedChain Of(ReplacementChain chain, Clock clock) => new(SavedOrder.Of(chain.Head, clock), SavedOrder.Of(chain.Current, clock), chain.Amount, chain.Execution)
    {
        Pending = chain.Pending?.Serial,
        AskedAmount = chain.Asked.Amount,
        IsTrim = chain.Asked.IsTrim,
        Refused = chain.Refused?.Cause,
        FinalState = chain.FinalState,
        EndCause = chain.EndCause,
    };

    public void Link(TrackedOrder head, TrackedOrder current, List<TrackedOrder> parts, TimeSpan now)
    {
        var chain = new ReplacementChain(head);
        chain.Restore(current, parts, Amount, Execution, (FinalState, EndCause));
        chain.Restore(Pending is null ? null : parts.Single(part => part.Serial == Pending), (AskedAmount, IsTrim), Refused is null ? null : (Refused, now));
    }
}
