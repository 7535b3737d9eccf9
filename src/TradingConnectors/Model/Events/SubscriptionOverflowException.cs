namespace TradingConnectors;

/// <summary>A subscriber fell too far behind, so its stream has ended. Trading goes on: subscribe again and read the snapshots.</summary>
public sealed class SubscriptionOverflowException : ConnectorException
{
    internal SubscriptionOverflowException(long lastSequence, int capacity)
        : base(FormattableString.Invariant($"The subscriber fell {capacity} events behind; the last event it gets has sequence {lastSequence}."), null)
    {
        LastSequence = lastSequence;
    }

    /// <summary>The sequence number of the last event that the subscriber got.</summary>
    public long LastSequence { get; }
}
