using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>
/// What the node and the indexer have said about one order. No single message of theirs means "over for good", so this
/// keeps the facts that together do. It is thread-safe.
/// </summary>
internal sealed class OrderRecord(OrderIdentity identity)
{
    private const uint MostBlocksAhead = 10_000;

    private readonly Lock _gate = new();
    private volatile uint _dueBlock;
    private volatile OrderReport? _final;
    private volatile bool _isCancelRequested;
    private bool _wasAdmitted;
    private bool _isAwaitingVerdict;
    private bool _isGone;
    private decimal _filled;
    private Refusal? _removal;

    public OrderIdentity Identity => identity;

    /// <summary>The good-til block, or good-til block time, that a cancel has to reach.</summary>
    public uint Expiry { get; private set; }

    /// <summary>
    /// The block after which the indexer's word on the order is final, or zero if none is awaited: the last in which a
    /// short-term order can trade, in which a stateful one can be placed, or in which a removed one could still trade.
    /// </summary>
    public uint DueBlock => _dueBlock;

    /// <summary>It has no fill before this block. The first frame of an order placed elsewhere may be too bare to tell.</summary>
    public uint FirstBlock { get; private set; } = identity.FirstBlock;

    public bool IsCancelRequested => _isCancelRequested;

    /// <summary>A height by which the order is known to have existed; null until it has shown.</summary>
    public uint? ShownAt { get; private set; }

    /// <summary>The stateful transaction that is in doubt or awaits its block.</summary>
    public PendingTransaction? Pending { get; private set; }

    /// <summary>The last sign of trouble, for the message if the order turns out never to have arrived.</summary>
    public string? Trouble { get; set; }

    /// <summary>The node that admitted a copy, if one has.</summary>
    public string? AdmittedBy { get; set; }

    /// <summary>The rounds in a row in which the node did not say whether it holds the order.</summary>
    public int UnansweredChecks { get; set; }

    public OrderReport? Final => _final;

    /// <summary>What can be said without asking; null while the order is in doubt.</summary>
    public OrderReport? Report => _final ?? (ShownAt is null ? null : identity.Report(ReportedStatus.Open));

    /// <summary>A record for an order that was signed before this venue existed, whose copies only the ticket bounds.</summary>
    public static OrderRecord Restore(OrderIdentity identity, DydxTicket ticket, uint height) => new(identity)
    {
        _dueBlock = ticket.LastBlock,
        Expiry = identity.Key.IsShortTerm ? Math.Min(ticket.LastBlock, height + ChainRules.ShortBlockWindow) : ticket.GoodTilBlockTime,
    };

    /// <summary>A copy with this expiry and last block is about to go out. False forbids that, because the order is cancelled or over.</summary>
    public bool TrySend(uint expiry, uint lastBlock, PendingTransaction? pending)
    {
        lock (_gate)
        {
            if (_isCancelRequested || _final is not null)
            {
                return false;
            }

            Expiry = expiry;
            Pending = pending;
            _dueBlock = Math.Max(_dueBlock, lastBlock);

            // The indexer shows a post-only order as opened even when the node refuses it for crossing.
            _isAwaitingVerdict = identity is { Key.IsShortTerm: true, Type: OrderType.PostOnly };
            return true;
        }
    }

    /// <summary>The broadcast is over, with or without an answer.</summary>
    public void EndSend(bool wasAdmitted)
    {
        lock (_gate)
        {
            _wasAdmitted |= wasAdmitted;
            _isAwaitingVerdict = false;
        }
    }

    /// <summary>No copy has run, and none can.</summary>
    public void Reject(Refusal cause)
    {
        lock (_gate)
        {
            Finish(identity.Ended(ReportedStatus.Rejected, cause, executed: 0));
        }
    }

    public void NoteCancelRequested()
    {
        lock (_gate)
        {
            _isCancelRequested = true;
        }
    }

    /// <summary>The order existed at this height or before.</summary>
    public void NoteShown(uint height)
    {
        lock (_gate)
        {
            if (_final is { Reason: EndReason.NeverArrived })
            {
                // The indexer lagged by more than was allowed for. The connector tracks the order as an external one.
                _final = null;
            }

            ShownAt ??= height;
            Pending = null;
            if (!identity.Key.IsShortTerm && !_isGone)
            {
                _dueBlock = 0;
            }
        }
    }

    /// <summary>The order cannot trade after this block, but its total has yet to be read.</summary>
    public void NoteGone(uint lastBlock)
    {
        lock (_gate)
        {
            if (_final is null && !_isGone)
            {
                _isGone = true;
                _dueBlock = lastBlock;
            }
        }
    }

    /// <summary>A node holds the stateful order, so one that missed it was behind.</summary>
    public void NoteHeld()
    {
        lock (_gate)
        {
            if (_isGone)
            {
                _isGone = false;
                _dueBlock = 0;
            }
        }
    }

    /// <summary>Takes a row of a reply or a frame, and returns what it means, if anything.</summary>
    /// <param name="row">The order as the indexer shows it.</param>
    /// <param name="isFrame">A frame can show the middle of a block, whereas a reply shows whole blocks.</param>
    /// <param name="height">The latest height known.</param>
    public OrderReport? Observe(WireOrder row, bool isFrame, uint height)
    {
        lock (_gate)
        {
            // The indexer announces a cancel even if there is no such order, as when it has overtaken ours. It then gives no terms.
            if (identity.IsOurs && ShownAt is null && row is { Status: "BEST_EFFORT_CANCELED", Size: null })
            {
                NoteFacts(row, height);
                return _final;
            }

            NoteShown(row.CreatedAtHeight ?? height + 1);
            if (_final is not null)
            {
                return _final;
            }

            NoteFacts(row, height);
            var isTwap = identity.Key.Kind == OrderKind.Twap;
            return row.Status switch
            {
                "FILLED" when !isTwap => FinishFilled(row.TotalFilled ?? row.Size),
                _ when isTwap && !isFrame && identity.IsFilledBy(_filled) => FinishFilled(_filled),
                "CANCELED" => ObserveCancelled(row, isFrame, height),
                _ when _isAwaitingVerdict => null,
                "BEST_EFFORT_CANCELED" => identity.Report(ReportedStatus.Open),
                "OPEN" or "UNTRIGGERED" or "BEST_EFFORT_OPENED" or "FILLED" => Live(row),
                _ => identity.Report(ReportedStatus.Unrecognized) with { Message = $"The indexer gave the order the status '{Causes.Quote(row.Status)}'." },
            };
        }
    }

    /// <summary>The indexer is past the due block, and shows this total, or null if that could not be read exactly.</summary>
    /// <returns>The end; null if the due block has moved meanwhile, as it does when a stateful order shows.</returns>
    public OrderReport? Conclude(uint dueBlock, decimal? executed)
    {
        lock (_gate)
        {
            if (_final is not null || dueBlock != _dueBlock)
            {
                return _final;
            }

            var total = executed < _filled ? _filled : executed;
            ShownAt ??= total > 0 ? dueBlock : null;
            return total switch
            {
                0 when ShownAt is null && !(_wasAdmitted && identity.Key.IsShortTerm) => Finish(identity.Ended(ReportedStatus.Rejected, Endings.NeverArrived(Trouble), 0)),
                _ when identity.IsFilledBy(total) => FinishFilled(total),
                _ => FinishCancelled(total, identity.Key.Kind == OrderKind.Twap ? _removal ?? Endings.TwapSpent : Cause(hasExpired: identity.Key.IsShortTerm)),
            };
        }
    }

    private void NoteFacts(WireOrder row, uint height)
    {
        ShownAt = row.CreatedAtHeight > ShownAt ? row.CreatedAtHeight : ShownAt;
        FirstBlock = FirstBlock == 0 && !identity.IsOurs ? OrderIdentity.FirstBlockOf(row) : FirstBlock;
        _filled = Math.Max(_filled, row.TotalFilled.GetValueOrDefault());

        // No order lives that long. Its cancel would be refused for such an expiry, and its end awaited for good.
        var goodTilBlock = height > 0 && row.GoodTilBlock > (long)height + MostBlocksAhead ? Math.Max(Expiry, height + ChainRules.ShortBlockWindow) : row.GoodTilBlock;
        Expiry = Math.Max(Expiry, goodTilBlock ?? (uint)Math.Clamp(row.GoodTilBlockTime?.ToUnixTimeSeconds() ?? 0, 0, uint.MaxValue));
        if (identity.Key.IsShortTerm && !_isGone)
        {
            _dueBlock = Math.Max(_dueBlock, Expiry);
        }

        // A short-term order that has left the book still expires, and its first reason is the true one.
        var removal = Endings.OfRemoval(row.RemovalReason);
        _removal = identity.Key.IsShortTerm ? _removal ?? removal : removal ?? _removal;
    }

    private OrderReport? ObserveCancelled(WireOrder row, bool isFrame, uint height)
    {
        if (identity.Key.IsShortTerm)
        {
            // An immediate order fills in one block only. Any other can be filled by another proposer until it expires.
            if (identity.IsImmediate && row is { TotalFilled: > 0, UpdatedAtHeight: { } filledAt })
            {
                NoteGone(filledAt);
            }
        }
        else if (!isFrame || (row is { RemovalReason: not null, TotalFilled: not null } && identity.Key.Kind != OrderKind.Twap))
        {
            return FinishCancelled(row.TotalFilled is null ? null : _filled, Cause(hasExpired: row.UpdatedAt >= row.GoodTilBlockTime));
        }
        else
        {
            NoteGone(Math.Max(row.UpdatedAtHeight.GetValueOrDefault(), height + 1));
        }

        return _isAwaitingVerdict ? null : identity.Report(ReportedStatus.Open);
    }

    private OrderReport Live(WireOrder row) => identity.Report(ReportedStatus.Open) with
    {
        Terms = OrderTranslator.TermsOf(row),
        RemainingAmount = row.Size - row.TotalFilled,
        IsTriggered = identity.Key.Kind == OrderKind.Conditional && row.Status != "UNTRIGGERED",
    };

    // Only a frame says why an order was removed.
    private Refusal Cause(bool hasExpired) => _removal ?? this switch
    {
        _ when ShownAt is null && _wasAdmitted && _filled == 0 && !_isCancelRequested => Endings.NeverShown(AdmittedBy),
        _ when identity.IsImmediate && ShownAt is not null && (identity.Key.IsShortTerm || _filled > 0) => Endings.Unmatched,
        _ when _isCancelRequested => Endings.Cancelled,
        _ => hasExpired ? Endings.Expired : Endings.Unexplained,
    };

    private OrderReport FinishFilled(decimal? total) => Finish(identity.Report(ReportedStatus.Filled) with { ExecutedAmount = total });

    private OrderReport FinishCancelled(decimal? total, Refusal cause) => Finish(identity.Ended(ReportedStatus.Cancelled, cause, total));

    private OrderReport Finish(OrderReport end)
    {
        _dueBlock = 0;
        Pending = null;
        return _final ??= end;
    }
}
