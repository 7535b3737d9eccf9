using System.Net;
using System.Net.Sockets;

namespace TradingConnectors.Dydx.Tests;

/// <summary>Relays TCP to a server on loopback, and can forget its connections without telling either end.</summary>
internal sealed class SilentNat : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource _swallowed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile int _generation;

    public SilentNat(Uri target)
    {
        _listener.Start();
        _ = AcceptAsync(target.Port, _stop.Token);
    }

    public Uri Url => new($"http://{_listener.LocalEndpoint}");

    /// <summary>Completes when a client has sent something on a forgotten connection.</summary>
    public Task Swallowed => _swallowed.Task;

    public void ForgetConnections() => _generation++;

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
        _listener.Dispose();
    }

    private async Task AcceptAsync(int port, CancellationToken stop)
    {
        while (true)
        {
            _ = RelayAsync(await _listener.AcceptTcpClientAsync(stop), port, stop);
        }
    }

    private async Task RelayAsync(TcpClient accepted, int port, CancellationToken stop)
    {
        var generation = _generation;
        using var client = accepted;
        using var server = new TcpClient();
        await server.ConnectAsync(IPAddress.Loopback, port, stop);
        await Task.WhenAny(CopyAsync(client, server), CopyAsync(server, client));

        async Task CopyAsync(TcpClient from, TcpClient to)
        {
            var buffer = new byte[16 * 1024];
            while (await from.GetStream().ReadAsync(buffer, stop) is > 0 and var count)
            {
                if (generation == _generation)
                {
                    await to.GetStream().WriteAsync(buffer.AsMemory(0, count), stop);
                }
                else if (from == client)
                {
                    _swallowed.TrySetResult();
                }
            }
        }
    }
}
