namespace TradingConnectors.Dydx;

/// <summary>
/// Sends an address's stateful transactions one at a time. A node's counter includes its mempool, so each waits only for
/// the admission of the last, not for its block.
/// </summary>
internal sealed class SequenceQueue(AddressState address, NodeClient node, string owner, int maxAttempts)
{
    /// <summary>Signs with the next sequence and broadcasts, and again after a mismatch, which proves that the copy was not admitted.</summary>
    /// <param name="sign">Gives the transaction for a sequence, or null to send nothing more.</param>
    /// <param name="cancellationToken">Ends the wait for the turn, and for the node.</param>
    /// <returns>The last verdict, or null if signing was declined.</returns>
    public async Task<Verdict?> SendAsync(Func<ulong, SignedTransaction?> sign, CancellationToken cancellationToken)
    {
        await address.Turn.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            for (var attempt = 1; ; attempt++)
            {
                var sequence = address.NextSequence ?? await ReadSequenceAsync(cancellationToken).ConfigureAwait(false);
                cancellationToken.ThrowIfCancellationRequested();
                if (sign(sequence) is not { } transaction)
                {
                    return null;
                }

                var verdict = await BroadcastAsync(transaction, sequence, cancellationToken).ConfigureAwait(false);
                if (!verdict.IsSequenceMismatch || attempt >= maxAttempts)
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
    public async Task<Verdict> ResendAsync(SignedTransaction transaction, ulong sequence, CancellationToken cancellationToken)
    {
        await address.Turn.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            return await BroadcastAsync(transaction, sequence, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            address.Turn.Release();
        }
    }

    private async Task<Verdict> BroadcastAsync(SignedTransaction transaction, ulong sequence, CancellationToken cancellationToken)
    {
        // If no answer comes, nobody knows whether the sequence was used.
        var before = address.NextSequence;
        address.NextSequence = null;
        var verdict = await node.BroadcastAsync(transaction, cancellationToken).ConfigureAwait(false);
        address.NextSequence = verdict switch
        {
            { IsOk: true } => sequence + 1,
            { IsSequenceMismatch: true } => verdict.ExpectedSequence,
            _ => before,
        };
        return verdict;
    }

    // This counts only committed transactions. While others are pending, the mismatch that follows gives the true number.
    private async Task<ulong> ReadSequenceAsync(CancellationToken cancellationToken) =>
        (await node.GetAccountAsync(owner, cancellationToken).ConfigureAwait(false))?.Sequence ?? throw new IOException($"The node knows no account of {owner}.");
}
