using System.Net;
using System.Net.Sockets;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>A NAT between the venue and the exchange forgets the pooled connections without a word, while new ones work.</summary>
public sealed class DroppedConnectionTests : ConnectorRig
{
    private readonly TcpListener _nat = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();
    private int _accepted;
    private int _forgottenUpTo;
    private int _swallowed;

    [Fact]
    public async Task The_first_retry_of_a_cancel_goes_on_a_fresh_connection()
    {
        _nat.Start();
        _ = AcceptAsync();
        (Options.Url, Options.WebSocketUrl) = (new Uri($"http://{_nat.LocalEndpoint}"), new Uri($"ws://{Exchange.Url.Authority}/ws"));
        await StartAsync();
        var held = Exchange.HoldActions("order", Execution.Runs, count: 12);
        var ids = Enumerable.Range(0, 12).Select(level => Connector.Place(Bid(59_000 - level))).ToList();
        await UntilAsync(() => Exchange.OpenOrders.Count == 12);
        held.Release();
        await UntilAsync(() => ids.TrueForAll(id => Story(id) == "Created"));
        await Venue.Connected.GetAccountAsync(TestContext.Current.CancellationToken);

        Volatile.Write(ref _forgottenUpTo, Volatile.Read(ref _accepted));
        Connector.Cancel(ids[0]);
        await UntilAsync(() => Volatile.Read(ref _swallowed) > 0);
        Time.Advance(AttemptTimeout);

        Assert.Equal(OrderState.Cancelled, (await RunToEndAsync(ids[0])).State);
    }

    protected override ValueTask CloseExchangeAsync()
    {
        _stop.Cancel();
        _nat.Dispose();
        _stop.Dispose();
        return base.CloseExchangeAsync();
    }

    private async Task AcceptAsync()
    {
        var stop = _stop.Token;
        while (true)
        {
            _ = RelayAsync(await _nat.AcceptTcpClientAsync(stop), Interlocked.Increment(ref _accepted), stop);
        }
    }

    private async Task RelayAsync(TcpClient accepted, int number, CancellationToken stop)
    {
        using var venue = accepted;
        using var exchange = new TcpClient();
        await exchange.ConnectAsync(IPAddress.Loopback, Exchange.Url.Port, stop);
        _ = exchange.GetStream().CopyToAsync(venue.GetStream(), stop);
        var buffer = new byte[8192];
        while (await venue.GetStream().ReadAsync(buffer, stop) is > 0 and var length)
        {
            if (number <= Volatile.Read(ref _forgottenUpTo))
            {
                Interlocked.Increment(ref _swallowed);
                continue;
            }

            await exchange.GetStream().WriteAsync(buffer.AsMemory(0, length), stop);
        }
    }
}
