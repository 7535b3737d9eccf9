using TradingConnectors.Runtime;
using TradingConnectors.Venues;

namespace TradingConnectors.Tracking;

/// <summary>The facts known about one order. Its state is derived from them, so the order in which they arrive cannot matter.</summary>
internal sealed class TrackedOrder(long serial, ClientOrderId id, OrderRequest terms, DateTimeOffset createdAt)
{
    private List<string>? _tradeIds;
    private decimal _reportedAmount;
    private decimal _reportedValue;

    public long Serial => serial;

    public ClientOrderId Id => id;

    /// <summary>The request after rounding.</summary>
    public OrderRequest Terms { get; set; } = terms;

    public bool IsExternal { get; init; }

    /// <summary>Set just before the order goes out. Until then it can be failed for certain.</summary>
    public OrderTicket? Ticket { get; set; }

    public ExchangeOrderId? ExchangeId { get; set; }

    /// <summary>Whether OrderCreated has been raised.</summary>
    public bool IsAcknowledged => AcknowledgedAs > 0;

    /// <summary>Its place among all acknowledgements, from 1.</summary>
    public long AcknowledgedAs { get; set; }

    /// <summary>Whether the exchange has shown it, if only with a status that is not known.</summary>
    public bool WasSeen { get; set; }

    /// <summary>When the exchange first listed it as open although it had ended.</summary>
    public TimeSpan? ListedAfterEndAt { get; set; }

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

    /// <summary>What executed before the order was adopted or bound, and was not reported as its own.</summary>
    public decimal ExecutedEarlier { get; set; }

    public decimal Executed => ExecutedEarlier + _reportedAmount;

    /// <summary>A time on the exchange's clock before which the order had no fill.</summary>
    public DateTimeOffset FillsFrom { get; set; }

    public int LookUpsMade { get; set; }

    public Condition? Changed { get; set; }

    public bool IsDone => FinalState is not null;

    /// <summary>Whether it ends as soon as it has met the book, which it is due to do now.</summary>
    public bool IsImmediate => Terms is { NeverRests: true, Twap: null } && !IsUntriggered;

    /// <summary>Whether the exchange has neither accepted nor refused it.</summary>
    public bool IsInDoubt => !IsDone && !IsAcknowledged;

    /// <summary>Whether it is live as far as is known.</summary>
    public bool IsWorking => !IsDone && Ending is null;

    /// <summary>Whether news of it is owed, so that silence is worth a look-up.</summary>
    public bool IsOwedNews => IsAcknowledged && IsWorking && (IsImmediate || IsOverdue || IsUnconfirmed || Cancel is not null || ExchangeId is null);

    public OrderState State => this switch
    {
        { FinalState: { } final } => final,
        { Cancel: not null } => OrderState.PendingCancel,
        { IsAcknowledged: true } => Executed > 0 ? OrderState.PartiallyFilled : OrderState.Open,
        _ => Ticket is null ? OrderState.PendingCreate : OrderState.PendingSubmit,
    };

    public void Add(FillReport fill)
    {
        (_tradeIds ??= []).Add(fill.TradeId);
        _reportedAmount += fill.Amount;
        _reportedValue += fill.Amount * fill.Price;
    }

    /// <summary>Whether this order knows all its trades by id, and this is not one of them.</summary>
    public bool Lacks(string tradeId) => !IsExternal && FinalState != OrderState.Failed && ExecutedEarlier == 0 && _tradeIds?.Contains(tradeId) != true;

    public SentOrder ForVenue() => new(Snapshot(), Ticket);

    public InFlightOrder Snapshot() => new()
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
        IsExternal = IsExternal,
        CreatedAt = createdAt,
        State = State,
        IsUnconfirmed = IsUnconfirmed,
        IsUntriggered = IsUntriggered,
        ExecutedAmount = Executed,
        AveragePrice = _reportedAmount == 0 ? null : _reportedValue / _reportedAmount,
        EndReason = EndCause?.Reason,
        EndMessage = EndCause?.Message,
    };
}
