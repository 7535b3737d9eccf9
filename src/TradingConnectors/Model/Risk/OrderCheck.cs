namespace TradingConnectors;

/// <summary>What the connector would do with an order if it were placed now. The exchange may still refuse one that passes.</summary>
public sealed class OrderCheck
{
    internal OrderCheck(OrderRequest request, Refusal? refusal)
    {
        (Request, Reason, Message) = (request, refusal?.Reason, refusal?.Message);
    }

    /// <summary>Whether the order would be sent.</summary>
    public bool IsAllowed => Reason is null;

    /// <summary>The request with its amount and prices rounded, as far as that was possible.</summary>
    public OrderRequest Request { get; }

    /// <summary>The reason that its <see cref="OrderFailed"/> would have; null if it would be sent.</summary>
    public EndReason? Reason { get; }

    /// <summary>That reason as a sentence.</summary>
    public string? Message { get; }
}
