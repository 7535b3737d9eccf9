namespace TradingConnectors;

/// <summary>How far a cancel had got when the wait for it ended. Later versions may add values.</summary>
public enum CancelOutcome
{
    /// <summary>The exchange has not confirmed it. The order may be live.</summary>
    Pending,

    /// <summary>The exchange has taken the cancel, and the order has not ended yet. More fills may still be reported.</summary>
    Acknowledged,

    /// <summary>The order has ended, as cancelled or failed.</summary>
    Cancelled,

    /// <summary>The order had filled completely.</summary>
    Filled,

    /// <summary>The exchange refused the cancel, and the order is live.</summary>
    Refused,

    /// <summary>The connector knows no such order.</summary>
    UnknownOrder,
}
