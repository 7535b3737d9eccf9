namespace TradingConnectors.Dydx;

/// <summary>
/// Sends an address's stateful transactions one at a time. A node's counter includes its mempool, so each waits only for
/// the admission of the last, not for its block.
/// </summary>
internal sealed class SequenceQueue(AddressState address, NodePool nodes, string owner, int maxAttempts)
{
    /// <summary>Signs with the next sequence and broadcasts, and again after a mismatch, which proves that the copy was not admitted.</summary>
    /// <param name="call">What the transaction is for.</param>
    /// <param name="sign">Gives the transaction for a sequence, or null to send nothing more.</param>
    /// <param name="cancellationToken">Ends the wait for the turn, and for the node.</param>
    /// <returns>The last verdict, or null if signing was declined.</returns>
    public async Task<Verdict?> SendAsync(NodeCall call, Func<ulong, SignedTransaction?> sign, CancellationToken cancellationToken)
    {
        call = await TakeTurnAsync(call, cancellationToken).ConfigureAwait(false);
        try
        {
            for (var attempt = 1; ; attempt++)
            {
                var sequence = address.NextSequence ?? await ReadSequenceAsync(call, cancellationToken).ConfigureAwait(false);
                cancellationToken.ThrowIfCancellationRequested();
                var verdict = await BroadcastAsync(call, () => sign(sequence), sequence, cancellationToken).ConfigureAwait(false);
                if (verdict is not { IsSequenceMismatch: true } || attempt >= maxAttempts)
                {
                    return verdict;
                }
            }
        }
        finally
        {
            address.Turn.Release();
        }
    }

    /// <summary>Broadcasts the same bytes again. Only one transaction can ever have their sequence.</summary>
    public async Task<Verdict?> ResendAsync(NodeCall call, SignedTransaction transaction, ulong sequence, CancellationToken cancellationToken)
    {
        call = await TakeTurnAsync(call, cancellationToken).ConfigureAwait(false);
        try
        {
            return await BroadcastAsync(call, () => transaction, sequence, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            address.Turn.Release();
        }
    }

    // An exit may be next in line, so whoever has the turn must not wait for room.
    private async Task<NodeCall> TakeTurnAsync(NodeCall call, CancellationToken cancellationToken)
    {
        await nodes.UntilRoomAsync(call, cancellationToken).ConfigureAwait(false);
        await address.Turn.WaitAsync(cancellationToken).ConfigureAwait(false);
        return call with { MaxWait = TimeSpan.Zero };
    }

    private async Task<Verdict?> BroadcastAsync(NodeCall call, Func<SignedTransaction?> sign, ulong sequence, CancellationToken cancellationToken)
    {
        // If no answer comes, nobody knows whether the sequence was used.
        var before = address.NextSequence;
        address.NextSequence = null;
        try
        {
            var verdict = await nodes.BroadcastAsync(call, sign, cancellationToken).ConfigureAwait(false);
            address.NextSequence = verdict switch
            {
                { IsOk: true } => sequence + 1,
                { IsSequenceMismatch: true } => verdict.ExpectedSequence,
                _ => before,
            };
            return verdict;
        }
        catch (IOException failure) when (failure is NoRoomException || NodeClient.IsRateLimit(failure))
        {
            // Reading it would take the next free call from an exit. If it was used after all, a mismatch says so.
            address.NextSequence = before ?? sequence;
            throw;
        }
    }

    // This counts only committed transactions. While others are pending, the mismatch that follows gives the true number.
    private async Task<ulong> ReadSequenceAsync(NodeCall call, CancellationToken cancellationToken) =>
        (await nodes.ReadAsync(call, node => node.GetAccountAsync(owner, cancellationToken), cancellationToken).ConfigureAwait(false))?.Sequence
        ?? throw new IOException($"The node knows no account of {owner}.");
}
