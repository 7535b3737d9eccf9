using System.Text.Json.Serialization;
using TradingConnectors.Runtime;
using TradingConnectors.Tracking;
using TradingConnectors.Venues;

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
        Ticket = order is { IsDone: true, Ticket: null } ? null : order.SavedTicket,
        ExchangeId = order.ExchangeId,
        IsUnbound = order.IsUnbound,
        IsAcknowledged = order.IsAcknowledged,
        WasSeen = order.WasSeen,
        IsUnconfirmed = order.IsUnconfirmed,
        IsUntriggered = order.IsUntriggered,
        IsMarkedAbandoned = order.IsMarkedAbandoned,
        Cancel = order.Cancel is { } cancel ? new(cancel.IsExpiry) : null,
        Ending = order.IsDone ? null : order.Ending?.Save(),
        FinalState = order.FinalState,
        EndCause = order.EndCause,
        RetiredAs = order.RetiredAs,
        Execution = order.Execution,
        FillCount = order.FillCount,
        FillsFrom = order.FillsFrom,
    };

    public TrackedOrder Build(Clock clock)
    {
        // The ticket is committed before the order's lifetime starts to run, so the time of placing may have to stand in.
        var expiresAt = ExpiresAt ?? (Ticket is null ? null : CreatedAt + FollowUps.TimeAllowed(Terms));
        return new TrackedOrder(Serial, Id, Terms, CreatedAt)
        {
            IsExternal = IsExternal,
            EntryId = EntryId,
            ExpiresAt = expiresAt - clock.Provider.GetUtcNow() + clock.Elapsed,
            SavedTicket = Ticket,
            ExchangeId = ExchangeId ?? Ticket?.ExchangeId,
            IsUnbound = IsUnbound,
            AcknowledgedAs = IsAcknowledged ? OrderStory.AcknowledgedEarlier : 0,
            WasSeen = WasSeen,
            IsUnconfirmed = IsUnconfirmed,
            IsUntriggered = IsUntriggered,
            IsMarkedAbandoned = IsMarkedAbandoned,
            Cancel = Cancel is null ? null : new CancelProgress { IsExpiry = Cancel.IsExpiry },
            Ending = Ending is null ? null : OrderEnding.Restore(Ending, clock.Elapsed),
            FinalState = FinalState,
            EndCause = EndCause,
            RetiredAs = RetiredAs,
            Execution = Execution,
            FillCount = FillCount,
            FillsFrom = FillsFrom,
        };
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
}
