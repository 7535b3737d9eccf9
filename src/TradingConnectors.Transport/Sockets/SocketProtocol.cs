namespace TradingConnectors.Transport;

/// <summary>What a venue tells a <see cref="SupervisedSocket"/> about its exchange, and hears from it. Calls never overlap.</summary>
internal abstract class SocketProtocol
{
    /// <summary>The message that makes the server answer.</summary>
    public abstract string Ping { get; }

    /// <summary>Handles one message, and returns what it says about a subscription, if anything.</summary>
    public abstract SubscriptionAnswer? Read(ReadOnlyMemory<byte> message);

    /// <summary><see cref="Read"/> threw. The connection carries on.</summary>
    public abstract void ReadFailed();

    /// <summary>Messages may be missed from now on. This is said once for each outage.</summary>
    public abstract void Lost(string cause);

    /// <summary>The outage is over: a new connection has every essential subscription acknowledged.</summary>
    public abstract void Restored();
}
