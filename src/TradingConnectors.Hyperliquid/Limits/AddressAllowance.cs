using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// The exchange's limit on an account's actions, which grows with volume and not with time. Its last part is kept for exits.
/// Once it is spent the exchange takes one action in ten seconds, and an exit that was refused has the first claim on that.
/// Exits and cancels are never held back. It is thread-safe.
/// </summary>
internal sealed class AddressAllowance(TimeProvider time)
{
    private const int LargestReserve = 200;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(10);

    // Long enough for an exit that is tried again only once the next slot has opened.
    private static readonly TimeSpan ClaimOfExit = 2 * Pause;

    private readonly Lock _gate = new();
    private decimal? _left;
    private long _reserve;
    private long? _ordinaryAt;
    private long? _exitRefusedAt;
    private (long At, string Sentence)? _refused;

    /// <summary>Whether what is left is unknown, or near what is kept for exits.</summary>
    public bool IsWorthReading
    {
        get
        {
            lock (_gate)
            {
                return !(_left > 2 * _reserve);
            }
        }
    }

    /// <summary>Whether an exit is waiting for the next slot, which no other action should take.</summary>
    public bool IsClaimedByExit
    {
        get
        {
            lock (_gate)
            {
                return Remaining(ClaimOfExit, _exitRefusedAt) > TimeSpan.Zero;
            }
        }
    }

    /// <summary>Takes the exchange's own figures, which include what other programs have spent.</summary>
    public void Set(long cap, long left)
    {
        lock (_gate)
        {
            (_left, _reserve) = (left, Math.Min(cap / 10, LargestReserve));
        }
    }

    /// <summary>Why an action is not to be sent now; null if it may be.</summary>
    public Refusal? ObjectionTo(ActionCost cost)
    {
        lock (_gate)
        {
            return cost.Kind == ActionKind.Ordinary ? ObjectionToOrdinary(cost.Items) : null;
        }
    }

    /// <summary>Counts an action that is about to be signed, unless there is an objection to it.</summary>
    public Refusal? Spend(ActionCost cost)
    {
        lock (_gate)
        {
            if (cost.Kind == ActionKind.Ordinary)
            {
                if (ObjectionToOrdinary(cost.Items) is { } objection)
                {
                    return objection;
                }

                _ordinaryAt = time.GetTimestamp();
            }

            _left -= cost.Items;
            return null;
        }
    }

    public void Note(ActionKind kind, ActionReply reply)
    {
        var error = reply.Error ?? reply.LoneError;
        lock (_gate)
        {
            if (error is null || !ErrorTexts.IsAddressLimit(error))
            {
                _exitRefusedAt = kind == ActionKind.Exit ? null : _exitRefusedAt;
                return;
            }

            _left = _left < 0 ? _left : 0;
            if (kind == ActionKind.Exit)
            {
                _exitRefusedAt = time.GetTimestamp();
            }
            else if (kind == ActionKind.Ordinary)
            {
                _refused = (time.GetTimestamp(), ErrorTexts.Explain(error, "request").Message);
            }
        }
    }

    /// <summary>Each USDC traded adds an action, so an earlier refusal may no longer hold.</summary>
    public void NoteFill(FillReport fill)
    {
        lock (_gate)
        {
            _left += Math.Min(fill.Amount * fill.Price, int.MaxValue);
            _refused = null;
            _exitRefusedAt = _left > _reserve ? null : _exitRefusedAt;
        }
    }

    private Refusal? ObjectionToOrdinary(int items)
    {
        if (Remaining(ClaimOfExit, _exitRefusedAt) is { Ticks: > 0 } claimed)
        {
            return RateLimitRefusal.Of("the account's allowance of actions is spent, and its next slot is kept for a reduce-only order.", claimed);
        }

        if (_refused is var (at, sentence) && Remaining(Pause, at) is { Ticks: > 0 } paused)
        {
            return RateLimitRefusal.Of($"less than 10 seconds ago {sentence}", paused);
        }

        // Only trading adds to the allowance, so other orders are slowed to the exchange's own pace and not shut out.
        if (_reserve > 0 && _left > 0 && _left - items < _reserve && Remaining(Pause * items, _ordinaryAt) is { Ticks: > 0 } paced)
        {
            return RateLimitRefusal.Of(
                FormattableString.Invariant($"the last {_reserve} of the account's allowance of actions are kept for exits. Until traded volume adds to it, other orders go one in 10 seconds."),
                paced);
        }

        return null;
    }

    private TimeSpan Remaining(TimeSpan period, long? since) => since is { } start ? period - time.GetElapsedTime(start) : TimeSpan.Zero;
}
