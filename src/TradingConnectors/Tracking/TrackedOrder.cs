using TradingConnectors.Journals;
using TradingConnectors.Runtime;
using TradingConnectors.Telemetry;
using TradingConnectors.Venues;

namespace TradingConnectors.Tracking;

/// <summary>The facts known about one order on the exchange. Its state is derived from them, so the order in which they arrive cannot matter.</summary>
internal sealed class TrackedOrder(long serial, ClientOrderId id, OrderRequest terms, DateTimeOffset createdAt)
{
    private List<TradeMark>? _trades;

    public long Serial => serial;

    public ClientOrderId Id => id;

    public DateTimeOffset CreatedAt => createdAt;

    /// <summary>Where its changes are noted, if the connector has a journal.</summary>
    public StateChanges? Changes { get; set; }

    /// <summary>The request after rounding.</summary>
    public OrderRequest Terms { get; set; } = terms;

    public bool IsExternal { get; init; }

    /// <summary>Whether it was placed in this run as a way out, which has its own lane and needs no stream.</summary>
    public bool IsExit { get; set; }

    /// <summary>Whether it is an exit that the trading rules refused, and that is checked again once they have been read afresh.</summary>
    public bool AwaitsRules { get; set; }

    /// <summary>Whether it goes out even if the journal cannot be written.</summary>
    public bool MayLeaveUnjournalled => IsExit && Chain is null;

    /// <summary>Whether an operator has marked it in the journal, to be abandoned at the start.</summary>
    public bool IsMarkedAbandoned { get; init; }

    /// <summary>For an attached exit, its entry.</summary>
    public ClientOrderId? EntryId { get; set; }

    /// <summary>For an entry, its attached exits.</summary>
    public IReadOnlyList<TrackedOrder> Exits { get; set; } = [];

    /// <summary>Set if this is a part of an order that has been modified.</summary>
    public ReplacementChain? Chain { get; set; }

    /// <summary>Whether a replacement has taken its place, so that its end is owed.</summary>
    public bool IsSuperseded { get; set; }

    /// <summary>When its lifetime passes, on the connector's clock.</summary>
    public TimeSpan? ExpiresAt { get; set; }

    /// <summary>Set just before the order goes out. Until then it can be failed for certain.</summary>
    public OrderTicket? Ticket { get; set; }

    /// <summary>The ticket as the journal has it. It is committed before <see cref="Ticket"/> is set.</summary>
    public SavedTicket? SavedTicket { get; set; }

    /// <summary>Whether its ids on the exchange no longer lead to it.</summary>
    public bool IsUnbound { get; set; }

    /// <summary>Its place among the orders that have ended, from 1.</summary>
    public long RetiredAs { get; set; }

    /// <summary>Whether it ended too long ago to be remembered.</summary>
    public bool IsForgotten { get; set; }

    public ExchangeOrderId? ExchangeId { get; set; }

    /// <summary>Whether OrderCreated has been raised.</summary>
    public bool IsAcknowledged => AcknowledgedAs > 0;

    /// <summary>Its place among all acknowledgements, from 1.</summary>
    public long AcknowledgedAs { get; set; }

    /// <summary>Whether the exchange has shown it, if only with a status that is not known.</summary>
    public bool WasSeen { get; set; }

    /// <summary>When the exchange first listed it as open although it had ended.</summary>
    public TimeSpan? ListedAfterEndAt { get; set; }

    /// <summary>Whether the exchange's latest list of open orders lacked it.</summary>
    public bool IsUnlisted { get; set; }

    public bool IsUnconfirmed { get; set; }

    /// <summary>Whether it has a trigger that is not known to have fired.</summary>
    public bool IsUntriggered { get; set; } = terms.Trigger is not null;

    /// <summary>Whether its lifetime, or the time allowed for a TWAP, has passed.</summary>
    public bool IsOverdue { get; set; }

    public CancelProgress? Cancel { get; set; }

    /// <summary>Set once the exchange has said that the order is over. It closes when its fills are in.</summary>
    public OrderEnding? Ending { get; set; }

    public OrderState? FinalState { get; set; }

    public Refusal? EndCause { get; set; }

    public Execution Execution { get; set; }

    public int FillCount { get; set; }

    public decimal Executed => Execution.Amount;

    /// <summary>The most that a report of it as open has shown to be executed.</summary>
    public decimal ReportedExecuted { get; set; }

    /// <summary>How much of its amount can no longer move the position, whether or not its fills have come.</summary>
    public decimal CoveredByPosition { get; set; }

    /// <summary>How much more the exchange says has executed than its fills show.</summary>
    public decimal MissingFillAmount => IsDone ? 0 : Math.Max(0, Math.Max(ReportedExecuted, Ending?.Claimed(Executed) ?? 0) - Executed);

    /// <summary>How much it can still add to the position.</summary>
    public decimal RemainingAmount => IsDone ? 0 : Math.Max(0, Terms.Amount - Executed - WrittenDownAmount);

    public decimal WrittenDownAmount => IsDone ? 0 : Math.Max(0, CoveredByPosition - Executed);

    public int FillReadsMade { get; set; }

    /// <summary>A time on the exchange's clock before which the order had no fill.</summary>
    public DateTimeOffset FillsFrom { get; set; }

    public int LookUpsMade { get; set; }

    public Condition? Changed { get; set; }

    /// <summary>Where it counts against the risk limits, if there are any and it was not refused at once.</summary>
    public PairExposure? Exposure { get; set; }

    /// <summary>How much of it is in the totals of <see cref="Exposure"/>.</summary>
    public decimal CountedAmount { get; set; }

    /// <summary>Set if a telemetry listener was there when it was placed.</summary>
    public OrderTrace? Trace { get; set; }

    /// <summary>The part that stands for the caller's order.</summary>
    public TrackedOrder Whole => Chain?.Head ?? this;

    public bool IsDone => FinalState is not null;

    /// <summary>How the order has ended for its caller, to whom all parts of a modified order are one.</summary>
    public OrderState? ClosedAs => Chain is null ? FinalState : Chain.FinalState;

    /// <summary>The cancel as its caller sees it.</summary>
    public CancelProgress? WholeCancel => Chain is null ? Cancel : Chain.Cancel;

    /// <summary>What has not ended of the caller's order: itself, or the parts of a modified one.</summary>
    public TrackedOrder[] OpenParts => Chain is not null ? [.. Chain.OpenParts] : IsDone ? [] : [this];

    /// <summary>The part that this one is on its way to replace.</summary>
    public TrackedOrder? Replaces => Chain is { } chain && chain.Pending == this ? chain.Current : null;

    /// <summary>Whether it ends as soon as it has met the book, which it is due to do now.</summary>
    public bool IsImmediate => Terms is { NeverRests: true, Twap: null } && !IsUntriggered;

    /// <summary>Whether it is one of ours that has not left.</summary>
    public bool IsUnsent => Ticket is null && !IsExternal;

    /// <summary>Whether the exchange has neither accepted nor refused it.</summary>
    public bool IsInDoubt => !IsDone && !IsAcknowledged;

    /// <summary>Whether it is live as far as is known.</summary>
    public bool IsWorking => !IsDone && Ending is null;

    /// <summary>Whether news of it is owed, so that silence is worth a look-up.</summary>
    public bool IsOwedNews => IsAcknowledged && IsWorking && (IsImmediate || IsOverdue || IsSuperseded || IsUnconfirmed || Cancel is not null || ExchangeId is null);

    public OrderState State => this switch
    {
        { FinalState: { } final } => final,
        { Cancel: not null } => OrderState.PendingCancel,
        { IsAcknowledged: true } => Executed > 0 ? OrderState.PartiallyFilled : OrderState.Open,
        _ => Ticket is null ? OrderState.PendingCreate : OrderState.PendingSubmit,
    };

    public void Add(FillReport fill)
    {
        FillCount++;
        RememberTrade(fill.TradeId);
        Add(Execution.Of(fill));
    }

    public void Add(Execution more)
    {
        Execution += more;
        Chain?.Execution += more;
        Exposure?.Recount(this);
        NoteChange();
    }

    public void RememberTrade(string tradeId) => (_trades ??= []).Add(TradeMark.Of(tradeId));

    /// <summary>Call with every change that must outlive the process.</summary>
    public void NoteChange() => Changes?.Note(this);

    /// <summary>Wakes those who wait on this part, or on the whole order.</summary>
    public void Notify()
    {
        Changed?.Notify();
        Chain?.Head.Changed?.Notify();
    }

    /// <summary>Whether this order knows all its trades by id, and this is not one of them.</summary>
    public bool Lacks(string tradeId) =>
        !IsExternal && FinalState != OrderState.Failed && Execution.Earlier == 0 && (_trades?.Count ?? 0) == FillCount && _trades?.Contains(TradeMark.Of(tradeId)) != true;

    public SentOrder ForVenue() => new(PartSnapshot(), Ticket) { IsAcknowledged = IsAcknowledged };

    /// <summary>The order as its caller sees it.</summary>
    public InFlightOrder Snapshot() => Chain?.Snapshot() ?? PartSnapshot();

    /// <summary>The order as the exchange has it.</summary>
    public InFlightOrder PartSnapshot() => new()
    {
        ClientOrderId = Id,
        ExchangeOrderId = ExchangeId,
        TradingPair = Terms.TradingPair,
        Side = Terms.Side,
        Type = Terms.Type,
        Price = Terms.Price,
        Amount = Terms.Amount,
        MaxSlippage = Terms.MaxSlippage,
        Trigger = Terms.Trigger,
        Twap = Terms.Twap,
        ReduceOnly = Terms.ReduceOnly,
        Lifetime = Terms.Lifetime,
        Term = Terms.Term,
        Tag = Terms.Tag,
        KeepOnStop = Terms.KeepOnStop,
        EntryId = EntryId,
        IsExternal = IsExternal,
        CreatedAt = createdAt,
        State = State,
        IsUnconfirmed = IsUnconfirmed,
        IsUntriggered = IsUntriggered,
        ExecutedAmount = Executed,
        MissingFillAmount = MissingFillAmount,
        WrittenDownAmount = WrittenDownAmount,
        AveragePrice = Execution.AveragePrice,
        EndReason = EndCause?.Reason,
        EndMessage = EndCause?.Message,
    };
}
