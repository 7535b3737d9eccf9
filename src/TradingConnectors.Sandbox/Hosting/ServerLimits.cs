namespace TradingConnectors.Sandbox;

/// <summary>The bounds that protect the server. Unlike an exchange's rate limits, they cannot be switched off.</summary>
internal static class ServerLimits
{
    /// <summary>The size of a request body, and of a message on a socket.</summary>
    public const int MessageBytes = 1024 * 1024;

    public const int JsonDepth = 16;
    public const int Connections = 1000;
    public const int Sockets = 100;
    public const int SubscriptionsPerSocket = 1000;

    /// <summary>On all sockets together. Every block visits each one.</summary>
    public const int Subscriptions = 5000;

    /// <summary>What may wait for a socket's reader before the socket is dropped.</summary>
    public const int UnsentBytes = 8 * 1024 * 1024;

    /// <summary>The requests that may be under way at once, which only faults make many.</summary>
    public const int HeldRequests = 1000;

    /// <summary>The messages that faults may hold back on one socket.</summary>
    public const int HeldMessages = 1000;
}
