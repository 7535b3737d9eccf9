namespace TradingConnectors;

/// <summary>What became of the cancel of one order.</summary>
public sealed record CancelResult
{
    internal CancelResult()
    {
    }

    /// <summary>The order that was to be cancelled.</summary>
    public ClientOrderId ClientOrderId { get; internal init; }

    /// <summary>How far the cancel got.</summary>
    public CancelOutcome Outcome { get; internal init; }

    /// <summary>The order when the wait ended; null if it is unknown.</summary>
    public InFlightOrder? Order { get; internal init; }

    /// <summary>The cause of a refusal, with the exchange's own words.</summary>
    public string? Message { get; internal init; }
}
