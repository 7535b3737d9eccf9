using System.Collections.Concurrent;
using System.Text;

namespace TradingConnectors.Transport.Tests;

internal sealed class RecordingTap : TrafficTap
{
    public ConcurrentQueue<HttpCall> Calls { get; } = new();

    public ConcurrentQueue<string> SocketEvents { get; } = new();

    public override void Called(HttpCall call) => Calls.Enqueue(call);

    public override void Streamed(Uri url, SocketEvent kind, byte[] text) => SocketEvents.Enqueue($"{kind} {Encoding.UTF8.GetString(text)}".Trim());
}
