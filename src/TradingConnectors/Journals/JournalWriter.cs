using TradingConnectors.Runtime;
using TradingConnectors.Venues;

namespace TradingConnectors.Journals;

/// <summary>
/// Commits events together with the state behind them, and only then publishes them. Each commit is a cut taken under the
/// gate, so it falls between two transitions, and holds all that happened while the last one was being written.
/// </summary>
internal sealed class JournalWriter
{
    /// <summary>How many events wait in memory for a journal that cannot be written. Older ones never reach it.</summary>
    private const int MaxBacklog = 100_000;

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    private readonly ConnectorCore _core;
    private readonly JournalStore _store;
    private readonly StateChanges _changes;
    private readonly SavedHeader _header;
    private readonly Condition _progress;
    private readonly UnwrittenState _unwritten;
    private readonly Queue<ConnectorEvent> _uncommitted = new();
    private readonly Queue<ConnectorEvent> _unpublished = new();
    private long _begun;
    private long _committed;
    private bool _isWriting;
    private bool _isClosing;
    private bool _isClosed;

    public JournalWriter(ConnectorCore core, JournalStore store, StateChanges changes, SavedHeader header, IEnumerable<StateKey> stored)
    {
        _core = core;
        _store = store;
        _changes = changes;
        _header = header;
        _unwritten = new UnwrittenState(stored);
        _progress = new Condition(core.Gate);
        changes.Noted += Wake;
    }

    /// <summary>Read under the gate: why only exits may go out, while the journal cannot be written.</summary>
    public Refusal? Fault { get; private set; }

    /// <summary>Where the kill switch stood when the last run ended.</summary>
    public TradingMode SavedMode => _header.Mode;

    /// <summary>Call under the gate: the events that have been published and are not in the journal.</summary>
    public List<ConnectorEvent> Backlog() => [.. _uncommitted.Take(_uncommitted.Count - _unpublished.Count)];

    /// <summary>Call under the gate with each event as it is raised.</summary>
    public void Add(ConnectorEvent next)
    {
        if (_isClosed && Fault is null)
        {
            return;
        }

        _uncommitted.Enqueue(next);
        _unpublished.Enqueue(next);
        if (Fault is not null)
        {
            PublishUnjournalled();
        }

        if (next is not OrderEvent)
        {
            _changes.NoteAccount();
        }

        Wake();
    }

    /// <summary>Waits until every change so far is committed, and says why not if that cannot be done.</summary>
    public async Task<Refusal?> CommitAsync(CancellationToken cancellationToken)
    {
        long needed;
        Refusal? fault = null;
        lock (_core.Gate)
        {
            needed = _begun + (_changes.IsEmpty ? 0 : 1);
            _changes.Flush();
        }

        return await _progress.UntilAsync(() => _committed >= needed || (fault = Fault) is not null, cancellationToken) ? fault : Refusals.Stopped;
    }

    /// <summary>The same, but a disk that takes longer than the limit counts as failing until it has caught up.</summary>
    public async Task<Refusal?> CommitWithinAsync(TimeSpan limit, CancellationToken cancellationToken)
    {
        Refusal? fault = null;
        if (await _core.Clock.ByAsync(_core.Clock.Elapsed + limit, TryAsync, cancellationToken))
        {
            return fault;
        }

        lock (_core.Gate)
        {
            if (_isWriting)
            {
                Failed($"a commit has taken over {DataAge.Text(limit)}, and an exit cannot wait for it.");
            }

            return Fault;
        }

        async Task<bool> TryAsync(CancellationToken token)
        {
            fault = await CommitAsync(token);
            return fault != Refusals.Stopped;
        }
    }

    /// <summary>Writes what is left, with one more try if writing has been failing, and gives the journal back.</summary>
    public async Task CloseAsync()
    {
        lock (_core.Gate)
        {
            _isClosing = true;
            _progress.Notify();
        }

        await _progress.UntilAsync(() => _isClosed = !_isWriting, CancellationToken.None);
        lock (_core.Gate)
        {
            // Orders that were placed during the last commit fail without an event, like those after the stop.
            // The next run gives out their sequence numbers again, so a subscriber that had them could not resume.
            if (Fault is null)
            {
                _unpublished.Clear();
                _uncommitted.Clear();
            }
        }

        _store.Dispose();
    }

    private void Wake()
    {
        if (_isClosed)
        {
            _changes.Clear();
        }
        else if (!_isWriting)
        {
            _isWriting = true;
            _ = _core.Work.Call(RunAsync);
        }
    }

    private async Task RunAsync()
    {
        while (true)
        {
            var isLastTry = _core.Locked(() => _isClosing);
            var isWritten = await TryCommitAsync();
            lock (_core.Gate)
            {
                _isWriting = !isLastTry && (!isWritten || !_changes.IsEmpty || _uncommitted.Count > 0);
                _progress.Notify();
                if (!_isWriting)
                {
                    return;
                }
            }

            if (!isWritten)
            {
                await _core.Clock.ByAsync(_core.Clock.Elapsed + RetryPause, token => _progress.UntilAsync(() => _isClosing, token), CancellationToken.None);
            }
        }
    }

    private async Task<bool> TryCommitAsync()
    {
        try
        {
            var events = _core.Locked(Cut);
            await _store.CommitAsync(_unwritten.CommitWith(events));
            _unwritten.WasWritten();
            lock (_core.Gate)
            {
                Committed(events is [.., var last] ? last.Sequence : 0);
            }

            return true;
        }
        catch (Exception error)
        {
            _unwritten.WasNotWritten();
            lock (_core.Gate)
            {
                Failed(error.Message);
            }

            return false;
        }
    }

    private ConnectorEvent[] Cut()
    {
        _begun++;
        _changes.MoveTo(_unwritten, order => SavedOrder.Of(order, _core.Clock), () => SavedAccount.Of(_core));
        _unwritten.Set(StateKey.Header, _header with { LastSequence = _core.Events.LastRaised, LastSerial = _core.Tracker.LastSerial, Mode = _core.Risk.Mode });
        return [.. _uncommitted];
    }

    private void Committed(long lastSequence)
    {
        _committed = _begun;
        if (Fault is not null)
        {
            Fault = null;
            _core.Logger.JournalRecovered();
        }

        while (_uncommitted.TryPeek(out var next) && next.Sequence <= lastSequence)
        {
            _uncommitted.Dequeue();
        }

        Publish(lastSequence, isJournalled: true);
    }

    private void Failed(string cause)
    {
        if (Fault is null)
        {
            _core.Logger.JournalFailed(cause);
        }

        Fault = new Refusal(EndReason.JournalUnwritable, $"The order was not sent, because the journal cannot be written: {cause}");
        PublishUnjournalled();
    }

    private void PublishUnjournalled()
    {
        Publish(long.MaxValue, isJournalled: false);
        while (_uncommitted.Count > MaxBacklog)
        {
            _uncommitted.Dequeue();
        }
    }

    private void Publish(long lastSequence, bool isJournalled)
    {
        while (_unpublished.TryPeek(out var next) && next.Sequence <= lastSequence)
        {
            next.WasCommitted = isJournalled;
            _core.Events.Deliver(_unpublished.Dequeue());
        }
    }
}
