namespace TradingConnectors.Transport;

/// <summary>A feed to ask for on every connection.</summary>
/// <param name="Key">The name by which a <see cref="SubscriptionAnswer"/> refers to it.</param>
/// <param name="Request">The message that asks for it.</param>
internal sealed record Subscription(string Key, string Request);

/// <summary>The server's answer to a subscription: an acknowledgement, unless it has the words of a refusal.</summary>
internal readonly record struct SubscriptionAnswer(string Key, string? Refusal = null);
