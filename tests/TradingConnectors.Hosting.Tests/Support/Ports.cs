using System.Net;
using System.Net.Sockets;

namespace TradingConnectors.Hosting.Tests;

internal static class Ports
{
    // Below the range that systems hand out by themselves, so that no other test's socket takes one while its server is down.
    private static int _last = Random.Shared.Next(20_000, 30_000);

    public static int Free()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref _last);
            using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                probe.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException)
            {
                // It is in use.
            }
        }
    }
}
