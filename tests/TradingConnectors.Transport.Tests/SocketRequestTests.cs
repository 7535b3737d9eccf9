namespace TradingConnectors.Transport.Tests;

public sealed class SocketRequestTests : SocketRig
{
    [Fact]
    public async Task A_request_learns_that_its_connection_ended_and_none_is_kept_for_the_next()
    {
        Assert.Null(Send("early"));
        var peer = await StartedAsync();
        var ended = Send("first")!;
        Assert.Equal("first", await peer.ReceiveAsync());

        Socket.Replace("the test said so");
        await ended.Bounded();
        Assert.Equal("the test said so", await ended);
        Assert.Null(Send("between"));
        Assert.Contains("the test said so", await Protocol.NextAsync());

        var next = await AssertRestoresAsync();
        Assert.NotNull(Send("second"));
        Assert.Equal("second", await next.ReceiveAsync());
    }

    [Fact]
    public async Task A_request_that_is_stale_by_its_turn_is_not_sent()
    {
        var peer = await StartedAsync();

        Assert.NotNull(Socket.TrySend("stale"u8.ToArray(), new CancellationToken(canceled: true)));
        Assert.NotNull(Send("fresh"));

        Assert.Equal("fresh", await peer.ReceiveAsync());
    }

    [Fact]
    public async Task Renewing_ends_an_active_subscription_and_asks_for_it_again_once()
    {
        var peer = await StartedAsync();
        var book = Subscribe("book");
        Assert.Equal("subscribe book", await peer.ReceiveAsync());
        await peer.SendAsync("ack book");
        await book;

        Socket.Renew("book", "unsubscribe book");
        Socket.Renew("book", "unsubscribe book");

        Assert.Equal(("unsubscribe book", "subscribe book"), (await peer.ReceiveAsync(), await peer.ReceiveAsync()));
    }

    private Task<string>? Send(string text) => Socket.TrySend(System.Text.Encoding.UTF8.GetBytes(text), CancellationToken.None);
}
