namespace TradingConnectors.Venues;

/// <summary>A resting order, and the order that is to take its place.</summary>
public sealed class Replacement
{
    internal Replacement(SentOrder replaced, InFlightOrder order)
    {
        Replaced = replaced;
        Order = order;
    }

    /// <summary>The order that is cancelled.</summary>
    public SentOrder Replaced { get; }

    /// <summary>The order that is placed. Its amount is what is left to execute.</summary>
    public InFlightOrder Order { get; }
}
