using System.Diagnostics.CodeAnalysis;

namespace TradingConnectors.Strategies;

/// <summary>Reads one connector's events in sequence, from the journal if they were missed, and applies each to the view.</summary>
internal sealed class EventReader(Connector connector, AccountView view, Wakeup wakeup)
{
    private EventSubscription? _subscription;
    private ConnectorSnapshot? _start;
    private string? _loss;
    private volatile bool _isWaiting;
    private volatile EventSubscription? _ended;

    /// <summary>Whether the events from before this run have all been read.</summary>
    public bool HasCaughtUp => _start is null;

    /// <summary>Whether the connector has stopped, and its last event has been read.</summary>
    public bool HasEnded => _ended == _subscription;

    /// <summary>Whether the view includes events that the connector's journal may lack. A crash would give their numbers to others.</summary>
    public bool IsAheadOfJournal { get; set; }

    /// <summary>Starts from the account as it is now.</summary>
    public void OpenAfresh()
    {
        // Subscribing first leaves no gap. The events that the snapshot includes are skipped.
        Replace(connector.Subscribe());
        view.Reset(connector.GetSnapshot());
        _start = null;
        IsAheadOfJournal = connector.SavedState.IsDurable;
    }

    /// <summary>Goes on from a restored view.</summary>
    public void Resume()
    {
        _start = connector.GetSnapshot();
        ReopenFromJournal();
        NoteIfCaughtUp();
    }

    /// <summary>Starts afresh, and has the strategy told why.</summary>
    public void Lose(string why)
    {
        _loss = FormattableString.Invariant($"The strategy cannot be told the events of '{connector.Name}' after number {view.Sequence}. {why}");
        OpenAfresh();
    }

    /// <summary>A sentence, once, if events have been lost.</summary>
    public string? TakeLoss() => Interlocked.Exchange(ref _loss, null);

    /// <summary>Takes the next event, if one is waiting.</summary>
    public bool TryRead([NotNullWhen(true)] out ConnectorEvent? next)
    {
        next = null;
        while (_loss is null && next is null && TryTake(out var taken))
        {
            next = taken?.Sequence > view.Sequence ? taken : null;
        }

        if (next is null)
        {
            return false;
        }

        view.Apply(next);
        IsAheadOfJournal = connector.SavedState.IsDurable && !next.IsJournalled;
        NoteIfCaughtUp();
        return true;
    }

    public void WakeWhenReadable()
    {
        if (!_isWaiting)
        {
            _isWaiting = true;
            _ = WaitAsync(_subscription!);
        }
    }

    public void Close() => _subscription?.Dispose();

    /// <summary>True with no event if the subscription had to be replaced.</summary>
    private bool TryTake(out ConnectorEvent? taken)
    {
        taken = null;
        try
        {
            return _subscription!.TryRead(out taken);
        }
        catch (SubscriptionOverflowException) when (connector.SavedState.IsDurable)
        {
            ReopenFromJournal();
        }
        catch (ConnectorException error)
        {
            Lose(error.Message);
        }

        return true;
    }

    private void ReopenFromJournal()
    {
        try
        {
            Replace(connector.Subscribe(view.Sequence));
        }
        catch (JournalException error)
        {
            Lose(error.Message);
        }
    }

    private void Replace(EventSubscription subscription)
    {
        var old = _subscription;
        _subscription = subscription;
        old?.Dispose();
    }

    // A connector raises no event for the account that it starts from, which is another if the exchange was reset.
    private void NoteIfCaughtUp()
    {
        if (_start is { } start && view.Sequence >= start.Sequence)
        {
            view.ResetHoldings(start.Positions, start.Balances);
            _start = null;
        }
    }

    private async Task WaitAsync(EventSubscription subscription)
    {
        try
        {
            if (!await subscription.WaitToReadAsync(CancellationToken.None))
            {
                _ended = subscription;
            }
        }
        catch (ConnectorException)
        {
            // The next read meets the same error, and deals with it.
        }

        _isWaiting = false;
        wakeup.Set();
    }
}
