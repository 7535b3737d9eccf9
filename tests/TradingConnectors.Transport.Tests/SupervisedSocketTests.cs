using Peer = TradingConnectors.Transport.Tests.LoopbackServer.Peer;

namespace TradingConnectors.Transport.Tests;

public sealed class SupervisedSocketTests : SocketRig
{
    [Fact]
    public async Task Starting_completes_only_once_every_essential_subscription_is_acknowledged()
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
        Server.RefuseWith = status;

        var error = await Assert.ThrowsAsync<IOException>(() => Start("orders"));

        Assert.Contains(Server.Url.Authority, error.Message);
        Assert.Contains($"{status}", error.Message);
    }

    [Fact]
    public async Task Starting_fails_when_a_subscription_is_never_acknowledged()
    {
        var start = Start("orders");
        await AcceptAsync("orders");
        Time.Advance(ResponseTimeout);

        Assert.Contains("did not acknowledge the subscription to orders", (await Assert.ThrowsAsync<IOException>(() => start)).Message);
    }

    [Fact]
    public async Task A_dropped_connection_is_restored_only_once_every_essential_subscription_is_acknowledged_again()
    {
        (await StartedAsync("orders", "fills")).Drop();
        Assert.StartsWith("lost", await Protocol.NextAsync());

        var second = await ReconnectAsync("orders", "fills");
        await second.SendAsync("ack orders");
        await AssertDeliversAsync(second);
        await second.SendAsync("ack fills");

        Assert.Equal("restored", await Protocol.NextAsync());
    }

    [Fact]
    public async Task A_close_from_the_server_is_reported_with_its_reason()
    {
        var peer = await StartedAsync();

        await peer.CloseAsync("maintenance");

        Assert.Matches("^lost.*maintenance", await Protocol.NextAsync());
        await AssertRestoresAsync();
    }

    [Fact]
    public async Task Answered_pings_keep_a_connection_and_silence_ends_it()
    {
        var peer = await StartedAsync();
        for (var round = 0; round < 4; round++)
        {
            await AssertDeliversAsync(peer);
            Time.Advance(PingInterval);
            Assert.Equal("ping", await peer.ReceiveAsync());
        }

        Time.Advance(PingInterval);

        Assert.Equal("lost: the server was silent for 40 s", await Protocol.NextAsync());
        Assert.Equal(Peer.Gone, await peer.ReceiveAsync());
        await AssertRestoresAsync();
    }

    [Fact]
    public async Task An_unanswered_or_refused_resubscription_leads_to_another_connection_within_one_outage()
    {
        (await StartedAsync()).Drop();
        Assert.StartsWith("lost", await Protocol.NextAsync());

        await ReconnectAsync("orders");
        Time.Advance(ResponseTimeout);
        await (await ReconnectAsync("orders")).SendAsync("refuse orders");

        await AssertRestoresAsync();
    }

    [Fact]
    public async Task A_socket_that_is_cut_every_ten_seconds_is_back_within_half_a_second_each_time()
    {
        var peer = await StartedAsync();
        for (var cut = 0; cut < 12; cut++)
        {
            Time.Advance(TimeSpan.FromSeconds(10));
            peer.Drop();
            Assert.StartsWith("lost", await Protocol.NextAsync());
            var pause = await Protocol.NextPauseAsync();
            Assert.InRange(pause.TotalSeconds, 0.25, 0.5);

            Time.Advance(pause);
            peer = await AcceptAsync("orders");
            await peer.SendAsync("ack orders");
            Assert.Equal("restored", await Protocol.NextAsync());
        }
    }

    [Fact]
    public async Task The_last_error_names_an_unreadable_message_a_refused_subscription_or_the_end_of_a_connection()
    {
        var peer = await StartedAsync();
        Assert.Null(Socket.LastError);

        await peer.SendAsync("throw");
        await Protocol.NextAsync();
        Assert.Equal("a message could not be read (The handler has a bug)", Socket.LastError);

        var book = Subscribe("book");
        await peer.ReceiveAsync();
        await peer.SendAsync("refuse book");
        await Assert.ThrowsAsync<IOException>(() => book);
        Assert.Equal("the subscription to book failed (no such feed)", Socket.LastError);

        await peer.CloseAsync("maintenance");
        await Protocol.NextAsync();
        await Socket.DisposeAsync();
        Assert.Contains("maintenance", Socket.LastError);
    }

    [Fact]
    public async Task A_connection_names_the_library() => Assert.StartsWith("TradingConnectors/", (await StartedAsync()).UserAgent);

    [Fact]
    public async Task A_tap_sees_a_connection_open_its_messages_and_its_end()
    {
        await (await StartedAsync()).CloseAsync("maintenance");
        await Protocol.NextAsync();

        Assert.Matches("^Opened, Sent subscribe orders, Received ack orders, Ended .*maintenance.$", string.Join(", ", Tap.SocketEvents));
    }

    [Fact]
    public async Task Handlers_that_throw_end_neither_the_connection_nor_its_supervision()
    {
        var peer = await StartedAsync();
        Protocol.ThrowsWhenNotified = true;

        await peer.SendAsync("throw");
        Assert.Equal("read failed", await Protocol.NextAsync());
        await AssertDeliversAsync(peer);

        peer.Drop();
        Assert.StartsWith("lost", await Protocol.NextAsync());
        await AssertDeliversAsync(await AssertRestoresAsync());
    }

    [Fact]
    public async Task A_message_over_the_limit_ends_the_connection_before_its_end_arrives()
    {
        var peer = await StartedAsync();
        var longest = new string('x', MaxMessageBytes);
        await peer.SendAsync(longest);
        await peer.SendAsync(longest);
        Assert.Equal([longest, longest], [await Protocol.NextAsync(), await Protocol.NextAsync()]);

        await peer.SendAsync(longest + "x", endOfMessage: false);

        Assert.Equal("lost: a message is over the limit of 20000 bytes", await Protocol.NextAsync());
        await AssertRestoresAsync();
    }

    [Fact]
    public async Task Disposal_closes_the_connection_and_releases_a_waiting_subscriber()
    {
        var peer = await StartedAsync();
        var book = Subscribe("book");
        await peer.ReceiveAsync();

        await Socket.DisposeAsync();

        Assert.Contains("closed", (await Assert.ThrowsAsync<IOException>(() => book)).Message);
        Assert.Equal(Peer.Gone, await peer.ReceiveAsync());
    }
}
