namespace TradingConnectors.Venues;

/// <summary>Why an order is not taken.</summary>
public sealed class Refusal
{
    /// <summary>Pairs a code with a sentence that names the rule and keeps the exchange's own words.</summary>
    public Refusal(EndReason reason, string message)
    {
        ArgumentException.ThrowIfNullOrEmpty(message);
        Reason = reason;
        Message = message;
    }

    /// <summary>The stable code.</summary>
    public EndReason Reason { get; }

    /// <summary>The sentence.</summary>
    public string Message { get; }
}
