using Microsoft.Extensions.Time.Testing;
using Peer = TradingConnectors.Transport.Tests.LoopbackServer.Peer;

namespace TradingConnectors.Transport.Tests;

/// <summary>A supervised socket on a fake clock, and the server that it connects to.</summary>
public abstract class SocketRig : IAsyncDisposable
{
    protected const int MaxMessageBytes = 20_000;

    protected static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(5);
    protected static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(20);

    protected SocketRig()
    {
        var settings = new SocketSettings
        {
            Url = Server.Url,
            TimeProvider = Time,
            PingInterval = PingInterval,
            SilenceTimeout = 2 * PingInterval,
            ResponseTimeout = ResponseTimeout,
            MaxMessageBytes = MaxMessageBytes,
            Random = new Random(1),
            Tap = Tap,
        };
        Socket = new SupervisedSocket(settings, Protocol, Protocol);
    }

    protected FakeTimeProvider Time { get; } = new();

    private protected LoopbackServer Server { get; } = new();

    private protected RecordingProtocol Protocol { get; } = new();

    private protected RecordingTap Tap { get; } = new();

    private protected SupervisedSocket Socket { get; }

    public async ValueTask DisposeAsync()
    {
        await Socket.DisposeAsync();
        await Server.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    private protected Task Start(params string[] keys) => Socket.StartAsync(keys.Select(To), CancellationToken.None).Bounded();

    private protected Task Subscribe(string key) => Socket.SubscribeAsync(To(key), CancellationToken.None).Bounded();

    private protected Task<Peer> StartedAsync() => StartedAsync("orders");

    private protected async Task<Peer> StartedAsync(params string[] keys)
    {
        var start = Start(keys);
        var peer = await AcceptAsync(keys);
        foreach (var key in keys)
        {
            await peer.SendAsync($"ack {key}");
        }

        await start;
        return peer;
    }

    private protected async Task<Peer> AcceptAsync(params string[] keys)
    {
        var peer = await Server.AcceptAsync();
        foreach (var key in keys)
        {
            Assert.Equal($"subscribe {key}", await peer.ReceiveAsync());
        }

        return peer;
    }

    private protected async Task<Peer> ReconnectAsync(params string[] keys)
    {
        Time.Advance(await Protocol.NextPauseAsync());
        return await AcceptAsync(keys);
    }

    private protected async Task<Peer> AssertRestoresAsync()
    {
        var peer = await ReconnectAsync("orders");
        await peer.SendAsync("ack orders");
        Assert.Equal("restored", await Protocol.NextAsync());
        return peer;
    }

    // Also shows that everything sent before has been handled, and that the protocol heard nothing else.
    private protected async Task AssertDeliversAsync(Peer peer)
    {
        await peer.SendAsync("data");
        Assert.Equal("data", await Protocol.NextAsync());
    }

    private static Subscription To(string key) => new(key, $"subscribe {key}");
}
