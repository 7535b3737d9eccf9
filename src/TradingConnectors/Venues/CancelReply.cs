namespace TradingConnectors.Venues;

/// <summary>The exchange's answer to a cancel. No answer ends an order: only an <see cref="OrderReport"/> does.</summary>
public sealed class CancelReply
{
    private CancelReply(string? refusedBecause)
    {
        RefusedBecause = refusedBecause;
    }

    /// <summary>The exchange took the cancel, or has one like it already.</summary>
    public static CancelReply Accepted { get; } = new(null);

    /// <summary>The exchange has no such live order. It may have ended, or may not have arrived yet.</summary>
    public static CancelReply NotFound { get; } = new(null);

    internal string? RefusedBecause { get; }

    /// <summary>The exchange refused the cancel, for the reason in this sentence.</summary>
    public static CancelReply Refused(string message)
    {
        ArgumentException.ThrowIfNullOrEmpty(message);
        return new(message);
    }
}
