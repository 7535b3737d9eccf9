using Microsoft.Extensions.Time.Testing;
using Peer = TradingConnectors.Transport.Tests.LoopbackServer.Peer;

namespace TradingConnectors.Transport.Tests;

public sealed class SupervisedSocketTests : IAsyncDisposable
{
    private const int MaxMessageBytes = 20_000;

    private static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(20);

    private readonly FakeTimeProvider _time = new();
    private readonly LoopbackServer _server = new();
    private readonly RecordingProtocol _protocol = new();
    private readonly SupervisedSocket _socket;

    public SupervisedSocketTests()
    {
        var settings = new SocketSettings
        {
            Url = _server.Url,
            TimeProvider = _time,
            PingInterval = PingInterval,
            SilenceTimeout = 2 * PingInterval,
            ResponseTimeout = ResponseTimeout,
            MaxMessageBytes = MaxMessageBytes,
            Random = new Random(1),
        };
        _socket = new SupervisedSocket(settings, _protocol, _protocol);
    }

    public async ValueTask DisposeAsync()
    {
        await _socket.DisposeAsync();
        await _server.DisposeAsync();
    }

    [Fact]
    public async Task Starting_completes_only_once_every_subscription_is_acknowledged()
    {
        var start = Start("orders", "fills");
        var peer = await AcceptAsync("orders", "fills");
        await peer.SendAsync("ack orders");
        await AssertDeliversAsync(peer);
        Assert.False(start.IsCompleted);

        await peer.SendAsync("ack fills");
        await start;
    }

    [Theory]
    [InlineData(503)]
    [InlineData(307)]
    public async Task Starting_fails_with_the_cause_when_the_server_refuses_or_redirects(int status)
    {
        _server.RefuseWith = status;

        var error = await Assert.ThrowsAsync<IOException>(() => Start("orders"));

        Assert.Contains(_server.Url.Authority, error.Message);
        Assert.Contains($"{status}", error.Message);
    }

    [Fact]
    public async Task Starting_fails_when_a_subscription_is_never_acknowledged()
    {
        var start = Start("orders");
        await AcceptAsync("orders");
        _time.Advance(ResponseTimeout);

        Assert.Contains("did not acknowledge the subscription to orders", (await Assert.ThrowsAsync<IOException>(() => start)).Message);
    }

    [Fact]
    public async Task A_dropped_connection_is_restored_only_once_every_subscription_is_acknowledged_again()
    {
        var first = await StartedAsync();
        var book = Subscribe("book");
        Assert.Equal("subscribe book", await first.ReceiveAsync());
        await first.SendAsync("ack book");
        await book;

        first.Drop();
        Assert.StartsWith("lost", await _protocol.NextAsync());
        var second = await ReconnectAsync("orders", "book");
        await second.SendAsync("ack orders");
        await AssertDeliversAsync(second);
        await second.SendAsync("ack book");

        Assert.Equal("restored", await _protocol.NextAsync());
    }

    [Fact]
    public async Task A_close_from_the_server_is_reported_with_its_reason()
    {
        var peer = await StartedAsync();

        await peer.CloseAsync("maintenance");

        Assert.Matches("^lost.*maintenance", await _protocol.NextAsync());
        await AssertRestoresAsync();
    }

    [Fact]
    public async Task Answered_pings_keep_a_connection_and_silence_ends_it()
    {
        var peer = await StartedAsync();
        for (var round = 0; round < 4; round++)
        {
            await AssertDeliversAsync(peer);
            _time.Advance(PingInterval);
            Assert.Equal("ping", await peer.ReceiveAsync());
        }

        _time.Advance(PingInterval);

        Assert.Equal("lost: the server was silent for 40 s", await _protocol.NextAsync());
        Assert.Equal(Peer.Gone, await peer.ReceiveAsync());
        await AssertRestoresAsync();
    }

    [Fact]
    public async Task An_unanswered_or_refused_resubscription_leads_to_another_connection_within_one_outage()
    {
        (await StartedAsync()).Drop();
        Assert.StartsWith("lost", await _protocol.NextAsync());

        await ReconnectAsync("orders");
        _time.Advance(ResponseTimeout);
        await (await ReconnectAsync("orders")).SendAsync("refuse orders");

        await AssertRestoresAsync();
    }

    [Fact]
    public async Task A_new_subscription_that_is_refused_fails_and_is_not_asked_for_again()
    {
        var peer = await StartedAsync();
        var book = Subscribe("book");
        await peer.ReceiveAsync();

        await peer.SendAsync("refuse book");

        Assert.Equal("Could not subscribe to book: no such feed.", (await Assert.ThrowsAsync<IOException>(() => book)).Message);
        Assert.StartsWith("lost", await _protocol.NextAsync());
        await AssertRestoresAsync();
    }

    [Fact]
    public async Task A_subscription_asked_for_twice_during_an_outage_is_sent_once_after_the_earlier_ones()
    {
        (await StartedAsync()).Drop();
        await _protocol.NextAsync();
        var both = Task.WhenAll(Subscribe("book"), Subscribe("book"));

        var peer = await ReconnectAsync("orders", "book");
        await peer.SendAsync("ack book");
        await both;
        await _socket.DisposeAsync();

        Assert.Equal(Peer.Gone, await peer.ReceiveAsync());
    }

    [Fact]
    public async Task A_flapping_server_gets_ever_longer_pauses()
    {
        var peer = await StartedAsync();
        foreach (var ceiling in new[] { 0.5, 1, 2, 4 })
        {
            peer.Drop();
            Assert.StartsWith("lost", await _protocol.NextAsync());
            var pause = await _protocol.NextPauseAsync();
            Assert.InRange(pause.TotalSeconds, ceiling / 2, ceiling);

            _time.Advance(pause);
            peer = await AcceptAsync("orders");
            await peer.SendAsync("ack orders");
            Assert.Equal("restored", await _protocol.NextAsync());
        }
    }

    [Fact]
    public async Task Handlers_that_throw_end_neither_the_connection_nor_its_supervision()
    {
        var peer = await StartedAsync();
        _protocol.ThrowsWhenNotified = true;

        await peer.SendAsync("throw");
        Assert.Equal("read failed", await _protocol.NextAsync());
        await AssertDeliversAsync(peer);

        peer.Drop();
        Assert.StartsWith("lost", await _protocol.NextAsync());
        await AssertDeliversAsync(await AssertRestoresAsync());
    }

    [Fact]
    public async Task A_message_over_the_limit_ends_the_connection_before_its_end_arrives()
    {
        var peer = await StartedAsync();
        var longest = new string('x', MaxMessageBytes);
        await peer.SendAsync(longest);
        await peer.SendAsync(longest);
        Assert.Equal([longest, longest], [await _protocol.NextAsync(), await _protocol.NextAsync()]);

        await peer.SendAsync(longest + "x", endOfMessage: false);

        Assert.Equal("lost: a message is over the limit of 20000 bytes", await _protocol.NextAsync());
        await AssertRestoresAsync();
    }

    [Fact]
    public async Task Disposal_closes_the_connection_and_releases_a_waiting_subscriber()
    {
        var peer = await StartedAsync();
        var book = Subscribe("book");
        await peer.ReceiveAsync();

        await _socket.DisposeAsync();

        Assert.Contains("closed", (await Assert.ThrowsAsync<IOException>(() => book)).Message);
        Assert.Equal(Peer.Gone, await peer.ReceiveAsync());
    }

    private static Subscription To(string key) => new(key, $"subscribe {key}");

    private Task Start(params string[] keys) => _socket.StartAsync(keys.Select(To), CancellationToken.None).Bounded();

    private Task Subscribe(string key) => _socket.SubscribeAsync(To(key), CancellationToken.None).Bounded();

    private async Task<Peer> StartedAsync()
    {
        var start = Start("orders");
        var peer = await AcceptAsync("orders");
        await peer.SendAsync("ack orders");
        await start;
        return peer;
    }

    private async Task<Peer> AcceptAsync(params string[] keys)
    {
        var peer = await _server.AcceptAsync();
        foreach (var key in keys)
        {
            Assert.Equal($"subscribe {key}", await peer.ReceiveAsync());
        }

        return peer;
    }

    private async Task<Peer> ReconnectAsync(params string[] keys)
    {
        _time.Advance(await _protocol.NextPauseAsync());
        return await AcceptAsync(keys);
    }

    private async Task<Peer> AssertRestoresAsync()
    {
        var peer = await ReconnectAsync("orders");
        await peer.SendAsync("ack orders");
        Assert.Equal("restored", await _protocol.NextAsync());
        return peer;
    }

    // Also shows that everything sent before has been handled, and that the protocol heard nothing else.
    private async Task AssertDeliversAsync(Peer peer)
    {
        await peer.SendAsync("data");
        Assert.Equal("data", await _protocol.NextAsync());
    }
}
