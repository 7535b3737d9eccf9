namespace TradingConnectors.State;

/// <summary>Numbers the events, and records each as an effect.</summary>
internal sealed class EventSequence(string connectorName, string firstStreamId, Clock clock, ChangeSet changes, Effects effects)
{
    /// <summary>For other parts of the state.</summary>
    public event Action<ConnectorEvent>? Raised;

    public string StreamId { get; private set; } = firstStreamId;

    public long LastRaised { get; private set; }

    /// <summary>Takes up a journal's stream.</summary>
    public void Continue(string streamId, long lastSequence) => (StreamId, LastRaised) = (streamId, lastSequence);

    public void Raise(ConnectorEvent next)
    {
        next.Sequence = ++LastRaised;
        next.Timestamp = clock.Provider.GetUtcNow();
        next.ConnectorName = connectorName;
        next.StreamId = StreamId;
        effects.Add(next);
        changes.NoteEvent(next);
        Raised?.Invoke(next);
    }
}
