namespace TradingConnectors.Workers;

/// <summary>
/// Commits events together with the state behind them. Each commit is copied through the gate, so it falls between two
/// transitions, and holds all that happened while the last one was being written.
/// </summary>
internal sealed class JournalWriter(StateGate gate, JournalStore store, UnwrittenState unwritten, EventHub events, Clock clock)
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    private Task _running = Task.CompletedTask;

    /// <summary>It goes on after the connector's other work has ended, until <see cref="CloseAsync"/>.</summary>
    public void Start(BackgroundWork work) => _running = work.Call(RunAsync);

    /// <summary>Waits until every change so far is committed, and says why not if that cannot be done.</summary>
    public async Task<Refusal?> CommitAsync(CancellationToken cancellationToken)
    {
        var needed = gate.Update(state => state.Journal.RequestCommit());
        Refusal? fault = null;
        return await gate.WaitUntilAsync(state => state.Journal, IsDecided, cancellationToken) ? fault : Refusals.Stopped;

        bool IsDecided(JournalProgress journal)
        {
            fault = journal.Committed >= needed ? null : journal.Fault ?? (journal.IsClosed ? Refusals.Stopped : null);
            return journal.Committed >= needed || fault is not null;
        }
    }

    /// <summary>The same, but a disk that takes longer than the limit counts as failing until it has caught up.</summary>
    public async Task<Refusal?> CommitWithinAsync(TimeSpan limit, CancellationToken cancellationToken)
    {
        var needed = gate.Update(state => state.Journal.RequestCommit());
        await clock.ByAsync(clock.Elapsed + limit, async token => await CommitAsync(token) != Refusals.Stopped, cancellationToken);
        return gate.Update(state => state.Journal.Committed >= needed ? null : state.Journal.Fault ?? state.Journal.Fail($"a commit has taken over {Decimals.Text(limit)}, and an exit cannot wait for it."));
    }

    /// <summary>Writes what is left, with one more try if writing has been failing, and gives the journal back. The store fails a commit that stalls.</summary>
    public async Task CloseAsync()
    {
        gate.Update(state => state.Journal.BeginClosing());
        await _running;
        gate.Update(state => state.Journal.Close());
        store.Dispose();
    }

    private async Task RunAsync()
    {
        for (var isClosing = false; !isClosing;)
        {
            await gate.WaitUntilAsync(state => state.Journal, journal => journal.IsCommitWanted || journal.IsClosing, CancellationToken.None);
            (isClosing, var isWanted) = gate.Read(state => (state.Journal.IsClosing, state.Journal.IsCommitWanted));
            if (isWanted && !await TryCommitAsync())
            {
                await clock.ByAsync(clock.Elapsed + RetryPause, token => gate.WaitUntilAsync(state => state.Journal, journal => journal.IsClosing, token), CancellationToken.None);
            }
        }
    }

    private async Task<bool> TryCommitAsync()
    {
        try
        {
            var lastSequence = gate.Update(unwritten.Take);
            await store.CommitAsync(unwritten.CommitWith(events.Uncommitted(lastSequence)));
            unwritten.WasWritten();
            gate.Update(state => state.Journal.EndCommit(lastSequence));
            return true;
        }
        catch (Exception error)
        {
            unwritten.WasNotWritten();
            gate.Update(state => state.Journal.Fail(error.Message));
            return false;
        }
    }
}
