using TradingConnectors.Journals;
using TradingConnectors.Venues;

namespace TradingConnectors.Tracking;

/// <summary>
/// A modified order as its caller sees it. On the exchange each modification is an order of its own, so each is tracked,
/// settled and closed as a part, and the whole ends when its last part has.
/// </summary>
internal sealed class ReplacementChain(TrackedOrder head)
{
    private (decimal Amount, bool IsTrim) _asked;
    private (Refusal Cause, TimeSpan At, bool WasTrim)? _refused;
    private Refusal? _endCause;

    /// <summary>The first part, which stands for the whole in the index and for those who wait.</summary>
    public TrackedOrder Head { get; } = head;

    /// <summary>The latest part that the exchange accepted.</summary>
    public TrackedOrder Current { get; private set; } = head;

    /// <summary>The replacement that the exchange has neither accepted nor refused.</summary>
    public TrackedOrder? Pending { get; private set; }

    public List<TrackedOrder> OpenParts { get; } = [head];

    /// <summary>The total that the caller wants.</summary>
    public decimal Amount { get; private set; } = head.Terms.Amount;

    /// <summary>The total that the latest modification asked for.</summary>
    public decimal AskedAmount => _asked.Amount;

    public Execution Execution { get; set; } = head.Execution;

    public OrderState? FinalState { get; private set; }

    /// <summary>Whether it ended too long ago to be remembered.</summary>
    public bool IsForgotten { get; set; }

    /// <summary>The cancel of a part that can still trade, and the least advanced if there are two.</summary>
    public CancelProgress? Cancel => Pending?.Cancel is { } cancel && !(cancel.IsAccepted && Current.IsWorking) ? cancel : Current.Cancel;

    /// <summary>Whether a replaced part traded while its replacement was on the way, so that more rests than the total allows.</summary>
    public bool HasExcess => Pending is null && Current is { IsWorking: true, Cancel: null } && Execution.Amount + Current.Terms.Amount - Current.Executed > Amount;

    /// <summary>Whether the excess could not be trimmed, so that only a cancel keeps the order within its total.</summary>
    public bool CannotBeTrimmed => _refused is { WasTrim: true };

    /// <summary>Links the parts that a journal kept.</summary>
    public static void Restore(SavedChain saved, TrackedOrder head, TrackedOrder current, List<TrackedOrder> parts, TimeSpan now)
    {
        var chain = new ReplacementChain(head)
        {
            Current = current,
            Pending = saved.Pending is { } pending ? parts.Single(part => part.Serial == pending) : null,
            Amount = saved.Amount,
            Execution = saved.Execution,
            FinalState = saved.FinalState,
            _asked = (saved.AskedAmount, saved.IsTrim),
            _refused = saved.Refused is { } cause ? (cause, now, saved.IsTrim) : null,
            _endCause = saved.EndCause,
        };
        chain.OpenParts.Clear();
        chain.OpenParts.AddRange(parts.Where(part => !part.IsDone));
        foreach (var part in parts.Append(head).Append(current))
        {
            part.Chain = chain;
            part.IsSuperseded = part.IsAcknowledged && part != current;
        }

        chain.Pending?.ExpiresAt = current.ExpiresAt;
    }

    public SavedChain Save(Func<TrackedOrder, SavedOrder> savePart) => new(savePart(Head), savePart(Current), Amount, Execution)
    {
        Pending = Pending?.Serial,
        AskedAmount = _asked.Amount,
        IsTrim = _asked.IsTrim,
        Refused = _refused?.Cause,
        FinalState = FinalState,
        EndCause = _endCause,
    };

    public void Begin(TrackedOrder replacement, decimal amount, bool isTrim)
    {
        Pending = replacement;
        OpenParts.Add(replacement);
        _asked = (amount, isTrim);
        _refused = null;
    }

    /// <summary>The pending replacement was accepted.</summary>
    public void Promote(TrackedOrder replacement)
    {
        Current.IsSuperseded = true;
        Current = replacement;
        Amount = _asked.Amount;
        Pending = null;
    }

    /// <summary>The pending replacement was refused.</summary>
    public void Abandon(Refusal cause, TimeSpan now, bool wasSent)
    {
        // One that never left cannot have cancelled anything.
        _refused = wasSent || _asked.IsTrim ? (cause, now, _asked.IsTrim) : null;
        Pending = null;
    }

    public void Close()
    {
        FinalState = Execution.Amount >= Amount ? OrderState.Filled : OrderState.Cancelled;
        _endCause = FinalState == OrderState.Filled ? null : CauseOfCancellation();
    }

    public InFlightOrder Snapshot() => Head.PartSnapshot() with
    {
        ExchangeOrderId = Current.ExchangeId,
        Price = Current.Terms.Price,
        Amount = Amount,
        State = FinalState ?? (Cancel is not null ? OrderState.PendingCancel : Execution.Amount > 0 ? OrderState.PartiallyFilled : OrderState.Open),
        IsUnconfirmed = OpenParts.Exists(part => part.IsUnconfirmed),
        ExecutedAmount = Execution.Amount,
        MissingFillAmount = OpenParts.Sum(part => part.MissingFillAmount),
        WrittenDownAmount = Current.WrittenDownAmount,
        AveragePrice = Execution.AveragePrice,
        EndReason = _endCause?.Reason,
        EndMessage = _endCause?.Message,
    };

    // An exchange reports the cancelling half of a failed modification like any cancel, so only the timing links the two.
    private Refusal CauseOfCancellation() => (Current, _refused) switch
    {
        ({ EndCause.Reason: EndReason.CancelRequested }, { WasTrim: true } refused) =>
            new(refused.Cause.Reason, $"More was resting than the order's total allows, and it could not be trimmed. {refused.Cause.Message}"),
        ({ EndCause.Reason: EndReason.CancelRequested, Cancel: null, Ending: { } ending }, { } refused) when (ending.KnownAt - refused.At).Duration() <= FollowUps.QueryLag =>
            new(refused.Cause.Reason, $"The exchange cancelled the order and refused its replacement. {refused.Cause.Message}"),
        _ => Current.EndCause ?? Refusals.FinishedShort,
    };
}
