using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>
/// Sends one order as one transaction. It signs afresh only when the node has refused every copy so far; a copy whose
/// fate is unknown is only ever repeated byte for byte. Calls must not overlap.
/// </summary>
internal sealed class Placement(Draft draft, VenueSettings settings, NodePool nodes, ChainClock clock, OpenOrderLimits orderLimits, Broadcaster broadcaster)
{
    // For a wrong height and for a busy node together. Each refusal counts against the address's limits.
    private const int MaxAttempts = 3;

    // The chain may already be making the block after the highest one known.
    private const uint FewestBlocksLeft = 2;

    // An order could stay in doubt for as many blocks as the indexer is wrongly ahead.
    private const uint MostNodeLag = 1000;

    private static readonly TimeSpan ExitPause = TimeSpan.FromSeconds(1);

    private readonly OrderRecord _record = draft.Record;
    private (SignedTransaction Transaction, ulong Sequence)? _copy;
    private bool _isAdmitted;
    private long _begunAt;

    public OrderRecord Record => _record;

    public DydxTicket Ticket => draft.Ticket;

    /// <summary>Why sending again would show nothing more, although the order is still in doubt.</summary>
    public string? SpentBecause { get; private set; }

    public bool IsExit => draft.Order.ReduceOnly;

    private bool IsShortTerm => _record.Identity.Key.IsShortTerm;

    private NodeCall Call => NodeCall.ForOrder(IsExit, WaitLeft());

    /// <summary>Makes one attempt. An exception leaves the order in doubt, or unsent, and another attempt is safe.</summary>
    /// <param name="begunAt">When the batch's attempt began. Its orders share one wait for room, which has to fit in the attempt.</param>
    /// <param name="cancellationToken">Fires when the attempt's time is up.</param>
    public async Task SendAsync(long begunAt, CancellationToken cancellationToken)
    {
        if (_isAdmitted || SpentBecause is not null || _record.Report is not null)
        {
            return;
        }

        // The orders before it in its batch must not have used up the wait of an exit.
        _begunAt = IsExit ? settings.TimeProvider.GetTimestamp() : begunAt;
        try
        {
            while (!await TrySendAsync(cancellationToken).ConfigureAwait(false))
            {
                await Task.Delay(ExitPause, settings.TimeProvider, cancellationToken).ConfigureAwait(false);
            }
        }
        catch (NoRoomException lack) when (_copy is null)
        {
            _record.Reject(Endings.NoRoom(lack.Message));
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

    /// <summary>False if the node had no room for an exit. Other calls pause then, so the first room that comes is the exit's.</summary>
    private async Task<bool> TrySendAsync(CancellationToken cancellationToken)
    {
        if (_copy is not null && _record.IsCancelRequested)
        {
            SpentBecause = "The order has been cancelled, and is not sent again.";
            return true;
        }

        try
        {
            await (_copy is { } copy ? ResendAsync(copy.Transaction, copy.Sequence, cancellationToken) : SendAfreshAsync(cancellationToken)).ConfigureAwait(false);
            return true;
        }
        catch (IOException failure) when (IsExit && NodeClient.IsRateLimit(failure) && WaitLeft() > ExitPause)
        {
            return false;
        }
    }

    private async Task ResendAsync(SignedTransaction transaction, ulong sequence, CancellationToken cancellationToken)
    {
        var verdict = await (IsShortTerm
            ? nodes.BroadcastAsync(Call, () => transaction, cancellationToken)
            : InTurnAsync(() => broadcaster.Queue.ResendAsync(Call, transaction, sequence, cancellationToken), cancellationToken)).ConfigureAwait(false);

        // A refusal of this copy says nothing of the first. A sequence mismatch may even mean that the first was placed.
        Note(verdict!);
    }

    private async Task SendAfreshAsync(CancellationToken cancellationToken)
    {
        if (IsExit && IsTooFarBehind(clock.NodeLag))
        {
            // The node may have caught up since it was last asked.
            await clock.ReadNodeAsync(Call, cancellationToken).ConfigureAwait(false);
        }

        for (var attempt = 1; ; attempt++)
        {
            var verdict = await (IsShortTerm ? SendShortTermAsync(cancellationToken) : InTurnAsync(() => SendStatefulAsync(cancellationToken), cancellationToken)).ConfigureAwait(false);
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

            orderLimits.NoteRefusal(verdict);
            var (advice, wait) = verdict.IsRateLimit ? broadcaster.Allowance.Explain(IsShortTerm) : (null, TimeSpan.Zero);
            var refusal = Endings.Of(verdict, advice);
            _record.Trouble = refusal.Message;
            if (attempt == MaxAttempts || (wait > TimeSpan.Zero && wait >= WaitLeft()) || !await WaitForRetryAsync(verdict, cancellationToken).ConfigureAwait(false))
            {
                _record.Reject(refusal);
                return;
            }
        }
    }

    /// <summary>The node's verdict, or null if the order was rejected unsent.</summary>
    private async Task<Verdict?> SendShortTermAsync(CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        return broadcaster.Allowance.SpendShortTerm(IsExit) is { } refusal
            ? Withhold(refusal)
            : await nodes.BroadcastAsync(Call, () => Sign(sequence: 0), cancellationToken).ConfigureAwait(false);
    }

    private async Task<Verdict?> SendStatefulAsync(CancellationToken cancellationToken)
    {
        if (IsExit)
        {
            await broadcaster.Allowance.SpendStatefulExitAsync(WaitLeft, cancellationToken).ConfigureAwait(false);
        }
        else if (await broadcaster.Allowance.SpendStatefulAsync(WaitLeft, cancellationToken).ConfigureAwait(false) is { } refusal)
        {
            return Withhold(refusal);
        }

        return await broadcaster.Queue.SendAsync(Call, Sign, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Ordinary stateful orders ask for the sequence one at a time, first copies and repeats alike, so an exit waits behind one at most.</summary>
    private async Task<Verdict?> InTurnAsync(Func<Task<Verdict?>> send, CancellationToken cancellationToken)
    {
        if (IsExit)
        {
            return await send().ConfigureAwait(false);
        }

        await broadcaster.Address.PlacementTurn.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            return await send().ConfigureAwait(false);
        }
        finally
        {
            broadcaster.Address.PlacementTurn.Release();
        }
    }

    /// <summary>A new copy, which counts as out from here on; null if the order may no longer go.</summary>
    private SignedTransaction? Sign(ulong sequence)
    {
        var (height, lag) = (clock.HighestKnown, clock.NodeLag);
        if (IsTooFarBehind(lag))
        {
            Withhold(Endings.NodeBehind(nodes.Host, lag));
            return null;
        }

        // The node and the indexer may both be behind. An exit had better live too long than be signed already expired.
        var blocks = draft.Blocks + (IsExit ? clock.UnseenBlocks : 0);
        if (IsShortTerm)
        {
            blocks = Math.Min(Math.Min(blocks, settings.ShortTermWindow), ChainRules.ShortBlockWindow - lag);
        }

        var lastBlock = Math.Min(height + blocks, draft.Ticket.LastBlock);
        if (lastBlock <= height)
        {
            Withhold(Endings.Outdated);
            return null;
        }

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

    /// <summary>Waits until the cause of a refusal has passed. False means that trying again is of no use.</summary>
    private async Task<bool> WaitForRetryAsync(Verdict refusal, CancellationToken cancellationToken)
    {
        if (refusal is not ({ IsTooLate: true } or { IsTooEarly: true } or { IsBusy: true }))
        {
            return false;
        }

        var refusedAt = await clock.ReadNodeAsync(Call, cancellationToken).ConfigureAwait(false);
        var height = refusedAt;
        while (refusal.IsBusy && height <= refusedAt)
        {
            if (WaitLeft() <= TimeSpan.Zero)
            {
                return false;
            }

            height = await clock.PollNodeAsync(Call, cancellationToken).ConfigureAwait(false);
        }

        return height < draft.Ticket.LastBlock;
    }

    private void Note(Verdict verdict)
    {
        _isAdmitted = verdict.IsOk || verdict.IsOrderKnown;
        if (_isAdmitted)
        {
            _record.AdmittedBy = nodes.Host;
        }
        else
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

    // A node that is behind admits an order that has expired on the chain, and refuses one beyond its own window.
    private bool IsTooFarBehind(uint lag) => IsShortTerm ? lag > ChainRules.ShortBlockWindow - Math.Min(draft.Blocks, FewestBlocksLeft) : lag > MostNodeLag;

    private TimeSpan WaitLeft() => settings.MaxRateLimitWait - settings.TimeProvider.GetElapsedTime(_begunAt);
}
