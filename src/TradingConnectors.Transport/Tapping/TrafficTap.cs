namespace TradingConnectors.Transport;

/// <summary>Sees all that a venue sends and receives. It is called from any thread, and must be quick and never throw.</summary>
internal abstract class TrafficTap
{
    private static readonly AsyncLocal<TrafficTap?> Ambient = new();

    /// <summary>The tap of the clients and sockets that this asynchronous flow makes from here on. So no venue's options need to know of it.</summary>
    public static TrafficTap? Current
    {
        get => Ambient.Value;
        set => Ambient.Value = value;
    }

    /// <summary>An HTTP request or a gRPC call has ended. Its caller hears of it afterwards.</summary>
    public abstract void Called(HttpCall call);

    /// <summary>Something happened on a socket. The text is the message, or the cause of the end.</summary>
    public abstract void Streamed(Uri url, SocketEvent kind, byte[] text);
}
