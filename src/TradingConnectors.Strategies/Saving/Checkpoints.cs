namespace TradingConnectors.Strategies;

/// <summary>
/// Stores a strategy's checkpoint no later than the orders that it caused, and restores it. The connector that keeps the checkpoint
/// commits it with or before any order that it is given afterwards. Orders for the others wait until that commit has been made.
/// </summary>
internal sealed class Checkpoints(string name, StateSlot? state, IReadOnlyList<StrategyConnector> connectors, TimerQueue time)
{
    /// <summary>How long the place in the events may go unsaved. Events that changed nothing are harmless to handle again after a crash.</summary>
    private static readonly TimeSpan ProgressDelay = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    private readonly Dictionary<StrategyConnector, JournalCommits> _commits = connectors.ToDictionary(connector => connector, connector => new JournalCommits(connector.Live));
    private CheckpointStore? _store;
    private bool _hasWritten;

    /// <summary>When a checkpoint is due even if nothing is decided.</summary>
    public TimeSpan SaveDue { get; private set; } = TimeSpan.MaxValue;

    private CheckpointStore Store => _store ??= new CheckpointStore(name, state, connectors);

    private bool IsDurable => Store.Home.Live.SavedState.IsDurable;

    /// <summary>Restores the state and the views, and opens the streams of events.</summary>
    public void Restore()
    {
        var saved = Store.Load();
        foreach (var connector in connectors)
        {
            var own = saved.Find(each => each.StreamId == connector.Live.StreamId) ?? saved.Find(each => each.Name == connector.Name);
            connector.Feeds.Candles.Restore(own?.Candles ?? []);
            if (own is null || !connector.Live.SavedState.IsDurable)
            {
                connector.Events.OpenAfresh();
                continue;
            }

            own.RestoreInto(connector.View);
            if (own.StreamId == connector.Live.StreamId)
            {
                connector.Events.Resume();
                connector.Outbox.NoteRestored();
            }
            else
            {
                connector.Events.Lose("The connector has another journal than it had then.");
            }
        }
    }

    public void NoteProgress()
    {
        if (SaveDue == TimeSpan.MaxValue)
        {
            SaveDue = time.Elapsed + ProgressDelay;
        }
    }

    /// <summary>Call after each callback: stores what it changed, and sends what it decided.</summary>
    /// <exception cref="StrategyException">The state cannot be saved. Nothing has been sent.</exception>
    public async ValueTask FlushAsync()
    {
        var isStored = true;
        if (!IsDurable && _hasWritten)
        {
            // Without a journal nothing survives a crash, so the state is only checked now and then.
            NoteProgress();
        }
        else if (Store.CaptureState() || !_hasWritten || connectors.Any(connector => !connector.Outbox.IsEmpty || connector.Feeds.Candles.HasChanged))
        {
            isStored = await TryWriteAsync();
        }

        // A cancel does not wait for the journal. A crash could then take a stop-loss away, and lose the order that was to replace it.
        if (isStored && IsDurable && connectors.Any(connector => connector.Outbox.HasOrders) && connectors.Any(connector => connector.Outbox.CancelsProtection))
        {
            isStored = await _commits[Store.Home].TryCommitAsync();
        }

        foreach (var connector in connectors)
        {
            connector.Outbox.SendCancels();
        }

        Store.Home.Outbox.SendOrders(isStored);
        if (isStored && IsDurable && connectors.Any(connector => connector.Outbox.HasOrders))
        {
            isStored = await _commits[Store.Home].TryCommitAsync();
        }

        foreach (var connector in connectors)
        {
            connector.Outbox.SendOrders(isStored);
        }
    }

    public async ValueTask SaveIfDueAsync()
    {
        if (time.Elapsed >= SaveDue)
        {
            Store.CaptureState();
            await TryWriteAsync();
        }
    }

    public async Task CloseAsync()
    {
        Store.CaptureState();
        if (await TryWriteAsync())
        {
            await _commits[Store.Home].TryCommitAsync();
        }
    }

    // The checkpoint must not name an event that another journal lacks.
    private async ValueTask<bool> TryWriteAsync()
    {
        SaveDue = TimeSpan.MaxValue;
        foreach (var connector in connectors.Where(connector => connector != Store.Home && connector.Events.IsAheadOfJournal))
        {
            if (!await _commits[connector].TryCommitAsync())
            {
                SaveDue = time.Elapsed + RetryPause;
                return false;
            }

            connector.Events.IsAheadOfJournal = false;
        }

        Store.Write();
        _hasWritten = true;
        return true;
    }
}
