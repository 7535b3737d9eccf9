namespace TradingConnectors.State;

/// <summary>
/// The facts known about one order on the exchange. Its state is derived from them, so the order in which they arrive cannot matter.
/// They change only through the methods here. A fact that must outlive the process says so in its setter, which tells the journal.
/// </summary>
internal sealed class TrackedOrder(long serial, ClientOrderId id, OrderRequest terms, DateTimeOffset createdAt)
{
    private ChangeSet? _changes;
    private List<TradeIdHash>? _trades;

    public long Serial => serial;

    public ClientOrderId Id => id;

    public DateTimeOffset CreatedAt => createdAt;

    public bool IsExternal { get; init; }

    /// <summary>Whether an operator has marked it in the journal, to be abandoned at the start.</summary>
    public bool IsMarkedAbandoned { get; init; }

    /// <summary>A time on the exchange's clock before which the order had no fill.</summary>
    public DateTimeOffset FillsFrom { get; init; }

    /// <summary>The request after rounding, without its id. It changes only before the order has a ticket, and is saved with that.</summary>
    public OrderRequest Terms { get; private set; } = terms.ClientOrderId is null ? terms : terms with { ClientOrderId = null };

    /// <summary>Whether it was placed in this run and can only reduce risk. An exit has its own send queue, and goes out while the stream is down.</summary>
    public bool IsExit { get; private set; }

    /// <summary>Whether it is an exit that the trading rules refused, and that is checked again once they have been read afresh.</summary>
    public bool AwaitsRules { get; private set; }

    /// <summary>For an attached stop-loss or take-profit, its entry.</summary>
    public ClientOrderId? EntryId { get; private set; }

    /// <summary>For an entry, the stop-loss and take-profit that are attached to it.</summary>
    public IReadOnlyList<TrackedOrder> Attached { get; private set; } = [];

    /// <summary>Set if this is a part of an order that has been modified.</summary>
    public ReplacementChain? Chain { get; private set => field = Durable(value); }

    /// <summary>When its lifetime passes, on the connector's clock. A restart can derive it from the time of placing.</summary>
    public TimeSpan? ExpiresAt { get; private set; }

    /// <summary>The ticket as the journal has it. It is committed before the order is sent.</summary>
    public TicketRecord? RecordedTicket { get; private set => field = Durable(value); }

    /// <summary>Set just before the order goes out. Until then it can be failed for certain.</summary>
    public OrderTicket? Ticket { get; private set; }

    /// <summary>The exchange's id. One that the ticket has is saved with the ticket.</summary>
    public ExchangeOrderId? ExchangeId { get; private set => field = value == RecordedTicket?.ExchangeId ? value : Durable(value); }

    /// <summary>Whether reports with its ids no longer count as being about it.</summary>
    public bool IsUnbound { get; private set => field = Durable(value); }

    /// <summary>Its place among all acknowledgements, from 1; zero before OrderCreated.</summary>
    public long AcknowledgedAs { get; private set => field = Durable(value); }

    /// <summary>Whether the exchange has shown it with a status that is not known.</summary>
    public bool WasSeen { get; private set => field = Durable(value); }

    public bool IsUnconfirmed { get; private set => field = Durable(value); }

    /// <summary>Whether it has a trigger that is not known to have fired.</summary>
    public bool IsUntriggered { get; private set => field = Durable(value); } = terms.Trigger is not null;

    public CancelProgress? Cancel { get; private set => field = Durable(value); }

    /// <summary>Set once the exchange has said that the order is over. It closes when its fills are in.</summary>
    public OrderEnding? Ending { get; private set => field = Durable(value); }

    public OrderState? FinalState { get; private set => field = Durable(value); }

    public Refusal? EndCause { get; private set => field = Durable(value); }

    /// <summary>Its place among the orders that have ended, from 1.</summary>
    public long RetiredAs { get; private set => field = Durable(value); }

    /// <summary>Whether it has ended and been evicted from the index, so that the journal deletes its row.</summary>
    public bool IsForgotten { get; private set => field = Durable(value); }

    public Execution Execution { get; private set => field = Durable(value); }

    public int FillCount { get; private set => field = Durable(value); }

    /// <summary>What this run has learnt by asking about the order.</summary>
    public Findings Findings { get; private set; }

    /// <summary>Where it counts against the risk limits, if there are any and it was not refused at once.</summary>
    public PairExposure? Exposure { get; private set; }

    public bool IsAcknowledged => AcknowledgedAs > 0;

    public bool IsDone => FinalState is not null;

    /// <summary>Whether it is one of ours that has not been sent.</summary>
    public bool IsUnsent => Ticket is null && !IsExternal;

    /// <summary>Whether the exchange has neither accepted nor refused it.</summary>
    public bool IsInDoubt => !IsDone && !IsAcknowledged;

    /// <summary>Whether it is live as far as is known.</summary>
    public bool IsWorking => !IsDone && Ending is null;

    /// <summary>Whether it never rests on the book and waits for no trigger or schedule, so that it should end at once.</summary>
    public bool IsImmediate => Terms is { NeverRests: true, Twap: null } && !IsUntriggered;

    /// <summary>True once a modification has replaced this order. The exchange should then report it cancelled.</summary>
    public bool IsSuperseded => IsAcknowledged && Chain is { } chain && chain.Current != this;

    /// <summary>Whether the exchange should soon report a change, so that the order is looked up if it does not.</summary>
    public bool NeedsStatusCheck => IsAcknowledged && IsWorking && (IsImmediate || Findings.IsOverdue || IsSuperseded || IsUnconfirmed || Cancel is not null || ExchangeId is null);

    /// <summary>Whether it goes out even if the journal cannot be written.</summary>
    public bool MayLeaveUnjournalled => IsExit && Chain is null;

    public decimal Executed => Execution.Amount;

    /// <summary>How much more the exchange says has executed than its fills show.</summary>
    public decimal MissingFillAmount => IsDone ? 0 : Math.Max(0, Math.Max(Findings.ReportedExecuted, Ending?.Claimed(Executed) ?? 0) - Executed);

    /// <summary>The part of its amount that has no fills, and that can no longer move the position.</summary>
    public decimal WrittenDownAmount => IsDone ? 0 : Math.Max(0, Findings.CoveredByPosition - Executed);

    /// <summary>How much it can still add to the position.</summary>
    public decimal RemainingAmount => IsDone ? 0 : Math.Max(0, Terms.Amount - Executed - WrittenDownAmount);

    /// <summary>The first order of its replacement chain, or itself if it was never modified.</summary>
    public TrackedOrder Head => Chain?.Head ?? this;

    /// <summary>How the order has ended for its caller, to whom all parts of a modified order are one.</summary>
    public OrderState? ClosedAs => Chain is null ? FinalState : Chain.FinalState;

    /// <summary>The cancel as its caller sees it.</summary>
    public CancelProgress? CallersCancel => Chain is null ? Cancel : Chain.Cancel;

    /// <summary>What has not ended of the caller's order: itself, or the parts of a modified one.</summary>
    public TrackedOrder[] OpenParts => Chain is not null ? [.. Chain.OpenParts] : IsDone ? [] : [this];

    /// <summary>The part that this one is on its way to replace.</summary>
    public TrackedOrder? Replaces => Chain is { } chain && chain.Pending == this ? chain.Current : null;

    private OrderState State => this switch
    {
        { FinalState: { } final } => final,
        { Cancel: not null } => OrderState.PendingCancel,
        { IsAcknowledged: true } => Executed > 0 ? OrderState.PartiallyFilled : OrderState.Open,
        _ => Ticket is null ? OrderState.PendingCreate : OrderState.PendingSubmit,
    };

    private decimal CountedAmount => Terms.ReduceOnly ? 0 : RemainingAmount;

    /// <summary>Changes are recorded from here on. A journal's order is rebuilt before that.</summary>
    public void RecordIn(ChangeSet changes) => _changes = changes;

    public void MarkAsExit(bool awaitsRules) => (IsExit, AwaitsRules) = (true, awaitsRules);

    /// <summary>An attached stop-loss or take-profit has no position to close yet, so it takes <see cref="IsExit"/> from its entry.</summary>
    public void AttachTo(ClientOrderId entry, bool isExit) => (EntryId, IsExit) = (entry, isExit);

    public void Attach(IReadOnlyList<TrackedOrder> orders) => Attached = orders;

    public void Join(ReplacementChain chain) => Chain = chain;

    public void Reprice(OrderRequest priced) => Terms = priced;

    public void ExpireAt(TimeSpan? time) => ExpiresAt ??= time;

    public void Record(TicketRecord? ticket) => RecordedTicket = ticket;

    public void AssignTicket(OrderTicket ticket) => Ticket = ticket;

    public void AssignExchangeId(ExchangeOrderId? exchangeId) => ExchangeId = exchangeId;

    public void Unbind() => IsUnbound = true;

    public void Acknowledge(long number) => AcknowledgedAs = number;

    public void MarkSeen() => WasSeen = true;

    public void MarkUnconfirmed(bool isUnconfirmed) => IsUnconfirmed = isUnconfirmed;

    public void Trigger() => IsUntriggered = false;

    /// <summary>Asks for a cancel, or for a refused one again.</summary>
    public void RequestCancel(bool isExpiry) => Cancel = Cancel?.Renewed() ?? new CancelProgress(isExpiry);

    /// <summary>Of a cancel, the journal keeps only that it was asked for.</summary>
    public void NoteCancelReply(CancelReply? reply, bool wasAcknowledged, TimeSpan now)
    {
        Cancel?.Note(reply, wasAcknowledged, IsWorking, now);
        _changes?.Wake(this);
    }

    public void End(OrderEnding ending) => Ending = ending;

    public void UpdateFindings(Findings findings)
    {
        var counted = CountedAmount;
        Findings = findings;
        Recount(counted);
    }

    public void Add(FillReport fill)
    {
        RememberTrade(fill.TradeId);
        Add(Execution.Of(fill), fillCount: 1);
    }

    public void Add(Execution more, int fillCount)
    {
        var counted = CountedAmount;
        Execution += more;
        FillCount += fillCount;
        Chain?.Add(more);
        Recount(counted);
    }

    public void RememberTrade(string tradeId) => (_trades ??= []).Add(TradeIdHash.Of(tradeId));

    public void Finish(OrderState? state, Refusal? cause)
    {
        var counted = CountedAmount;
        (FinalState, EndCause) = (state, cause);
        Recount(counted);
    }

    public void Retire(long number) => RetiredAs = number;

    public void Forget() => IsForgotten = true;

    /// <summary>Adds its remaining amount to the pair's exposure. Fills, a write-down and its end take that amount out again.</summary>
    public void CountIn(PairExposure exposure)
    {
        if (Exposure is null)
        {
            Exposure = exposure;
            Recount(counted: 0);
        }
    }

    /// <summary>Whether this order knows all its trades by id, and this is not one of them.</summary>
    public bool Lacks(string tradeId) =>
        !IsExternal && FinalState != OrderState.Failed && Execution.Earlier == 0 && (_trades?.Count ?? 0) == FillCount && _trades?.Contains(TradeIdHash.Of(tradeId)) != true;

    public SentOrder ForVenue() => new(PartSnapshot(), Ticket) { IsAcknowledged = IsAcknowledged };

    /// <summary>The order as its caller sees it.</summary>
    public InFlightOrder Snapshot() => Chain?.Snapshot() ?? PartSnapshot();

    /// <summary>The order as the exchange has it.</summary>
    public InFlightOrder PartSnapshot() => new(Terms)
    {
        ClientOrderId = Id,
        ExchangeOrderId = ExchangeId,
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

    private void Recount(decimal counted) => Exposure?.Amounts.Add(Terms.Side, CountedAmount - counted);

    private T Durable<T>(T value)
    {
        _changes?.Note(this);
        return value;
    }
}
