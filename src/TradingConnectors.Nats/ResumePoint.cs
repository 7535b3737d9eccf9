namespace TradingConnectors.Nats;

/// <summary>Holds the broker's last event against the journal, and subscribes to what follows it.</summary>
internal static class ResumePoint
{
    /// <param name="connector">Whose journal it is.</param>
    /// <param name="last">The broker's last event, if it has any.</param>
    /// <param name="onGap">Told why consumers would miss events. If it returns, the subscription begins as near as it can.</param>
    public static EventSubscription Subscribe(Connector connector, StoredEvent? last, Action<string> onGap)
    {
        var after = last?.Sequence ?? 0;
        if (last is not null && IsContradicted(connector, last))
        {
            onGap(FormattableString.Invariant($"The broker holds an event {after} that the journal does not, as after a power cut or a return to a backup."));
        }

        try
        {
            return connector.Subscribe(after);
        }
        catch (JournalException error) when (error.ResumeAfter is { } nearest)
        {
            if (nearest > after)
            {
                onGap(FormattableString.Invariant($"The broker lacks events {after + 1} to {nearest}, which the journal no longer holds."));
            }

            return connector.Subscribe(nearest);
        }
    }

    // A journal that has lost its latest commits gives their numbers to other events.
    private static bool IsContradicted(Connector connector, StoredEvent last)
    {
        try
        {
            using var events = connector.Subscribe(Math.Max(0, last.Sequence - 1));
            return !events.TryRead(out var journalled) || StoredEvent.Of(journalled, last.Place) != last;
        }
        catch (JournalException error) when (error.ResumeAfter is { } nearest)
        {
            // An event that retention has dropped cannot be compared.
            return nearest < last.Sequence;
        }
    }
}
