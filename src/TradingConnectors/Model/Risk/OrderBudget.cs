namespace TradingConnectors;

/// <summary>How much of one order the account can afford, after the orders before it in the list.</summary>
public sealed record OrderBudget
{
    internal OrderBudget(OrderRequest request)
    {
        Request = request;
    }

    /// <summary>The request with the amount that can be afforded, rounded to the market's step. It is zero if none can.</summary>
    public OrderRequest Request { get; }

    /// <summary>Whether any of it can be placed.</summary>
    public bool IsAffordable => Request.Amount > 0;

    /// <summary>What that amount takes of <see cref="Asset"/>.</summary>
    public decimal Cost { get; internal init; }

    /// <summary>The balance that it draws on; null for an invalid order.</summary>
    public string? Asset { get; internal init; }

    /// <summary>Why it was cut; null if it was not.</summary>
    public string? Message { get; internal init; }
}
