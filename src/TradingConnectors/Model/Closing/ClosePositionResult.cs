namespace TradingConnectors;

/// <summary>What became of closing a position.</summary>
public sealed record ClosePositionResult
{
    internal ClosePositionResult(string tradingPair)
    {
        TradingPair = tradingPair;
    }

    /// <summary>The market.</summary>
    public string TradingPair { get; }

    /// <summary>Whether the position is known to be closed. If not, <see cref="Message"/> says why.</summary>
    public bool IsFlat { get; internal init; }

    /// <summary>What is left, as far as is known: positive when long, negative when short.</summary>
    public decimal RemainingAmount { get; internal init; }

    /// <summary>The code of what stood in the way, usually the last order's; null if the position is flat, or if time ran out while an order was still in flight.</summary>
    public EndReason? Reason { get; internal init; }

    /// <summary>What is left and why, with the exchange's own words where there are any; null if the position is flat.</summary>
    public string? Message { get; internal init; }

    /// <summary>The orders that this call placed, oldest first, as they stood when it returned.</summary>
    public IReadOnlyList<InFlightOrder> Orders { get; internal init; } = [];
}
