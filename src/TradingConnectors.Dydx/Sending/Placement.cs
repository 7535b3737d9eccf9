using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>
/// Sends one order as one transaction. It signs afresh only when the node has refused every copy so far; a copy whose
/// fate is unknown is only ever repeated byte for byte. Calls must not overlap.
/// </summary>
internal sealed class Placement(Draft draft, Session session, Broadcaster broadcaster)
{
    // For a wrong height and for a busy node together. Each refusal counts against the address's limits.
    private const int MaxAttempts = 3;

    private readonly OrderRecord _record = draft.Record;
    private (SignedTransaction Transaction, ulong Sequence)? _copy;
    private bool _isAdmitted;
    private long _begunAt;

    public OrderRecord Record => _record;

    /// <summary>Why sending again would show nothing more, although the order is still in doubt.</summary>
    public string? SpentBecause { get; private set; }

    private bool IsShortTerm => _record.Identity.Key.IsShortTerm;

    /// <summary>Makes one attempt. An exception leaves the order in doubt, or unsent, and another attempt is safe.</summary>
    /// <param name="begunAt">When the batch's attempt began. Its orders share one wait for room, which has to fit in the attempt.</param>
    /// <param name="cancellationToken">Fires when the attempt's time is up.</param>
    public async Task SendAsync(long begunAt, CancellationToken cancellationToken)
    {
        if (_isAdmitted || SpentBecause is not null || _record.Report is not null)
        {
            return;
        }

        if (_copy is not null && _record.IsCancelRequested)
        {
            SpentBecause = "The order has been cancelled, and is not sent again.";
            return;
        }

        _begunAt = begunAt;
        try
        {
            await (_copy is { } copy ? ResendAsync(copy.Transaction, copy.Sequence, cancellationToken) : SendAfreshAsync(cancellationToken)).ConfigureAwait(false);
        }
        finally
        {
            _record.EndSend(_isAdmitted);
            if (IsShortTerm && _copy is not null)
            {
                draft.Ticket.Narrow(draft.Order.GoodTilBlock);
            }
        }
    }

    /// <summary>Nothing more will be sent, so an order with no copy out has failed.</summary>
    public void Close()
    {
        if (_copy is null)
        {
            _record.Reject(Endings.NeverArrived(_record.Trouble));
        }
    }

    private async Task ResendAsync(SignedTransaction transaction, ulong sequence, CancellationToken cancellationToken)
    {
        var verdict = await (IsShortTerm
            ? session.Node.BroadcastAsync(transaction, cancellationToken)
            : broadcaster.Queue.ResendAsync(transaction, sequence, cancellationToken)).ConfigureAwait(false);

        // A refusal of this copy says nothing of the first. A sequence mismatch may even mean that the first was placed.
        Note(verdict);
    }

    private async Task SendAfreshAsync(CancellationToken cancellationToken)
    {
        var height = session.Clock.Height;
        for (var attempt = 1; ; attempt++)
        {
            var verdict = await (IsShortTerm ? SendShortTermAsync(height, cancellationToken) : SendStatefulAsync(height, cancellationToken)).ConfigureAwait(false);
            if (verdict is { IsOk: true } or { IsOrderKnown: true } or { IsAlreadySeen: true })
            {
                Note(verdict);
                return;
            }

            _copy = null;
            if (verdict is null)
            {
                return;
            }

            _record.Trouble = Endings.Of(verdict).Message;
            if (attempt == MaxAttempts || await HeightForRetryAsync(verdict, cancellationToken).ConfigureAwait(false) is not { } fresh)
            {
                _record.Reject(Endings.Of(verdict));
                return;
            }

            height = fresh;
        }
    }

    /// <summary>The node's verdict, or null if the order was rejected unsent.</summary>
    private async Task<Verdict?> SendShortTermAsync(uint height, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (!broadcaster.Allowance.TrySpendShortTerm())
        {
            return Withhold(Endings.NoRoom);
        }

        return Sign(height, sequence: 0) is { } transaction ? await session.Node.BroadcastAsync(transaction, cancellationToken).ConfigureAwait(false) : null;
    }

    private async Task<Verdict?> SendStatefulAsync(uint height, CancellationToken cancellationToken)
    {
        await broadcaster.Address.PlacementTurn.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            return await broadcaster.Allowance.TrySpendStatefulAsync(WaitLeft, cancellationToken).ConfigureAwait(false)
                ? await broadcaster.Queue.SendAsync(sequence => Sign(Math.Max(height, session.Clock.Height), sequence), cancellationToken).ConfigureAwait(false)
                : Withhold(Endings.NoRoom);
        }
        finally
        {
            broadcaster.Address.PlacementTurn.Release();
        }
    }

    /// <summary>A new copy, which counts as out from here on; null if the order may no longer go.</summary>
    private SignedTransaction? Sign(uint height, ulong sequence)
    {
        var lastBlock = Math.Min(height + draft.Blocks, draft.Ticket.LastBlock);
        if (IsShortTerm)
        {
            draft.Order.GoodTilBlock = lastBlock;
        }

        var transaction = broadcaster.Sign(new MsgPlaceOrder { Order = draft.Order }, sequence, timeoutHeight: IsShortTerm ? 0 : lastBlock);
        var mayGo = IsShortTerm
            ? _record.TrySend(lastBlock, lastBlock, pending: null)
            : _record.TrySend(draft.Order.GoodTilBlockTime, lastBlock, new PendingTransaction(transaction.Hash, height));
        if (!mayGo)
        {
            Withhold(Endings.Withdrawn);
            return null;
        }

        _copy = (transaction, sequence);
        return transaction;
    }

    /// <summary>The height to sign by once the cause of a refusal has passed, or null if trying again is of no use.</summary>
    private async Task<uint?> HeightForRetryAsync(Verdict refusal, CancellationToken cancellationToken)
    {
        if (refusal is not ({ IsTooLate: true } or { IsTooEarly: true } or { IsBusy: true }))
        {
            return null;
        }

        var refusedAt = await session.Clock.ReadNodeAsync(cancellationToken).ConfigureAwait(false);
        var height = refusedAt;
        while (refusal.IsBusy && height <= refusedAt)
        {
            if (WaitLeft() <= TimeSpan.Zero)
            {
                return null;
            }

            height = await session.Clock.PollNodeAsync(cancellationToken).ConfigureAwait(false);
        }

        return height < draft.Ticket.LastBlock ? height : null;
    }

    private void Note(Verdict verdict)
    {
        _isAdmitted = verdict.IsOk || verdict.IsOrderKnown;
        if (!_isAdmitted)
        {
            SpentBecause = _record.Trouble = verdict.IsAlreadySeen
                ? "The node has seen the order before, and does not say what it made of it."
                : $"The node refused a later copy of the order ({verdict}).";
        }
    }

    private Verdict? Withhold(Refusal cause)
    {
        _record.Reject(cause);
        return null;
    }

    private TimeSpan WaitLeft() => session.Settings.MaxRateLimitWait - session.Settings.TimeProvider.GetElapsedTime(_begunAt);
}
