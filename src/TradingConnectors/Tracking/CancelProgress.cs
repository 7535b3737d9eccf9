namespace TradingConnectors.Tracking;

/// <summary>A cancel that is kept until its order ends.</summary>
internal sealed class CancelProgress
{
    /// <summary>Whether the connector cancels because the order's lifetime passed.</summary>
    public bool IsExpiry { get; init; }

    public bool IsAccepted { get; set; }

    /// <summary>The exchange's words, if its last answer was a refusal.</summary>
    public string? RefusedBecause { get; set; }

    /// <summary>Since when the exchange has answered that it has no such order, although it had accepted it.</summary>
    public TimeSpan? NotFoundSince { get; set; }

    /// <summary>Whether it has gone out in this run.</summary>
    public bool WasSent { get; set; }

    public int TriesMade { get; set; }
}
