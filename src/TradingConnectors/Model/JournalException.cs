namespace TradingConnectors;

/// <summary>A journal cannot be used, or does not hold the events that were asked for. It has not been changed.</summary>
public sealed class JournalException : ConnectorException
{
    internal JournalException(string message, Exception? innerException)
        : base(message, innerException)
    {
    }

    /// <summary>If events were asked for that the journal does not hold: the nearest number that can be resumed after. Otherwise null.</summary>
    public long? ResumeAfter { get; internal init; }
}
