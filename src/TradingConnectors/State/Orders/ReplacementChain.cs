namespace TradingConnectors.State;

/// <summary>
/// A modified order as its caller sees it. On the exchange each modification is an order of its own, so each is tracked,
/// resolved and closed as a part, and the whole ends when its last part has. It changes only along with a part, and is saved with it.
/// </summary>
internal sealed class ReplacementChain(TrackedOrder head)
{
    private readonly List<TrackedOrder> _openParts = [head];

    /// <summary>The first part, which stands for the whole in the index and for those who wait.</summary>
    public TrackedOrder Head { get; } = head;

    /// <summary>The latest part that the exchange accepted.</summary>
    public TrackedOrder Current { get; private set; } = head;

    /// <summary>The replacement that the exchange has neither accepted nor refused.</summary>
    public TrackedOrder? Pending { get; private set; }

    public IReadOnlyList<TrackedOrder> OpenParts => _openParts;

    /// <summary>The total that the caller wants.</summary>
    public decimal Amount { get; private set; } = head.Terms.Amount;

    /// <summary>The total that the latest modification asked for, and whether the connector made it to trim an excess.</summary>
    public (decimal Amount, bool IsTrim) Asked { get; private set; }

    /// <summary>Why and when the latest modification was refused, if that can be the cause of the order's end.</summary>
    public (Refusal Cause, TimeSpan At)? Refused { get; private set; }

    public Execution Execution { get; private set; } = head.Execution;

    public Refusal? EndCause { get; private set; }

    public OrderState? FinalState { get; private set; }

    /// <summary>Whether it ended too long ago to be remembered.</summary>
    public bool IsForgotten { get; private set; }

    /// <summary>The cancel of a part that can still trade, and the least advanced if there are two.</summary>
    public CancelProgress? Cancel => Pending?.Cancel is { } cancel && !(cancel.IsAccepted && Current.IsWorking) ? cancel : Current.Cancel;

    /// <summary>Whether a replaced part traded while its replacement was on the way, so that more rests than the total allows.</summary>
    public bool HasExcess => Pending is null && Current is { IsWorking: true, Cancel: null } && Execution.Amount + Current.Terms.Amount - Current.Executed > Amount;

    /// <summary>Whether the excess could not be trimmed, so that only a cancel keeps the order within its total.</summary>
    public bool CannotBeTrimmed => Refused is not null && Asked.IsTrim;

    /// <summary>Takes the totals that a journal kept, and links its parts.</summary>
    public void Restore(TrackedOrder current, List<TrackedOrder> parts, decimal amount, Execution execution, (OrderState? State, Refusal? Cause) end)
    {
        (Current, Amount, Execution, FinalState, EndCause) = (current, amount, execution, end.State, end.Cause);
        _openParts.Clear();
        _openParts.AddRange(parts.Where(part => !part.IsDone));
        parts.Append(Head).Append(current).ToList().ForEach(part => part.Join(this));
    }

    /// <summary>Takes the latest modification that a journal kept.</summary>
    public void Restore(TrackedOrder? pending, (decimal Amount, bool IsTrim) asked, (Refusal Cause, TimeSpan At)? refused)
    {
        (Pending, Asked, Refused) = (pending, asked, refused);
        pending?.ExpireAt(Current.ExpiresAt);
    }

    public void Begin(TrackedOrder replacement, decimal amount, bool isTrim)
    {
        (Pending, Asked, Refused) = (replacement, (amount, isTrim), null);
        _openParts.Add(replacement);
        Head.Join(this);
        replacement.Join(this);
        replacement.ExpireAt(Current.ExpiresAt);
    }

    public void Add(Execution more) => Execution += more;

    public void Remove(TrackedOrder part) => _openParts.Remove(part);

    public void Forget() => IsForgotten = true;

    /// <summary>The pending replacement was accepted.</summary>
    public void Promote(TrackedOrder replacement)
    {
        Current = replacement;
        Amount = Asked.Amount;
        Pending = null;
    }

    /// <summary>The pending replacement was refused.</summary>
    public void Refuse(Refusal cause, TimeSpan now, bool wasSent)
    {
        // One that never left cannot have cancelled anything.
        Refused = wasSent || Asked.IsTrim ? (cause, now) : null;
        Pending = null;
    }

    public void Close()
    {
        FinalState = Execution.Amount >= Amount ? OrderState.Filled : OrderState.Cancelled;
        EndCause = FinalState == OrderState.Filled ? null : CauseOfCancellation();
    }

    public InFlightOrder Snapshot() => Head.PartSnapshot() with
    {
        ExchangeOrderId = Current.ExchangeId,
        Terms = Head.Terms with { Price = Current.Terms.Price, Amount = Amount },
        State = FinalState ?? (Cancel is not null ? OrderState.PendingCancel : Execution.Amount > 0 ? OrderState.PartiallyFilled : OrderState.Open),
        IsUnconfirmed = _openParts.Exists(part => part.IsUnconfirmed),
        ExecutedAmount = Execution.Amount,
        MissingFillAmount = OpenParts.Sum(part => part.MissingFillAmount),
        WrittenDownAmount = Current.WrittenDownAmount,
        AveragePrice = Execution.AveragePrice,
        EndReason = EndCause?.Reason,
        EndMessage = EndCause?.Message,
    };

    // An exchange reports the cancelling half of a failed modification like any cancel, so only the timing links the two.
    private Refusal CauseOfCancellation() => (Current, Refused) switch
    {
        ({ EndCause.Reason: EndReason.CancelRequested }, { } refused) when Asked.IsTrim =>
            new(refused.Cause.Reason, $"More was resting than the order's total allows, and it could not be trimmed. {refused.Cause.Message}"),
        ({ EndCause.Reason: EndReason.CancelRequested, Cancel: null, Ending: { } ending }, { } refused) when (ending.KnownAt - refused.At).Duration() <= FollowUps.QueryLag =>
            new(refused.Cause.Reason, $"The exchange cancelled the order and refused its replacement. {refused.Cause.Message}"),
        _ => Current.EndCause ?? Refusals.FinishedShort,
    };
}
