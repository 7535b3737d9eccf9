using Peer = TradingConnectors.Transport.Tests.LoopbackServer.Peer;

namespace TradingConnectors.Transport.Tests;

public sealed class OptionalSubscriptionTests : SocketRig
{
    private static readonly TimeSpan FirstRetryPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan[] Trials = [TimeSpan.FromSeconds(2), TimeSpan.FromSeconds(4), TimeSpan.FromSeconds(8)];

    [Fact]
    public async Task One_asked_for_twice_during_an_outage_is_sent_once_after_the_essential_ones_are_acknowledged()
    {
        await DropAsync(await StartedAsync());
        var both = Task.WhenAll(Subscribe("book"), Subscribe("book"));

        var peer = await AssertRestoresAsync();
        await AcknowledgeAsync(peer, "book");
        await both;

        await AssertNothingMoreIsSentAsync(peer);
    }

    [Fact]
    public async Task None_is_sent_on_a_connection_whose_essential_ones_are_unanswered()
    {
        await DropAsync(await WatchingAsync("book"));

        await AssertNothingMoreIsSentAsync(await ReconnectAsync("orders"));
    }

    [Fact]
    public async Task A_new_one_that_is_refused_fails_keeps_the_connection_and_is_not_asked_for_again()
    {
        var peer = await StartedAsync();
        var book = Subscribe("book");
        await peer.ReceiveAsync();

        await peer.SendAsync("refuse book");

        Assert.Equal("Could not subscribe to book: no such feed.", (await Assert.ThrowsAsync<IOException>(() => book)).Message);
        await AssertDeliversAsync(peer);
        Assert.Contains("no such feed", await Protocol.NextSetbackAsync());
        await DropAsync(peer);
        await AssertNextRequestIsANewOneAsync(await AssertRestoresAsync());
    }

    [Fact]
    public async Task One_that_has_worked_and_is_then_refused_is_asked_for_again_on_the_same_connection()
    {
        await DropAsync(await WatchingAsync("book"));
        var peer = await AssertRestoresAsync();
        Assert.Equal("subscribe book", await peer.ReceiveAsync());

        await peer.SendAsync("refuse book");
        Assert.Contains("no such feed", await Protocol.NextSetbackAsync());
        Time.Advance(FirstRetryPause);

        await AcknowledgeAsync(peer, "book");
    }

    [Fact]
    public async Task An_unanswered_one_fails_its_waiter_and_is_asked_for_again_on_the_same_connection()
    {
        var peer = await StartedAsync();
        var book = Subscribe("book");
        await peer.ReceiveAsync();

        Time.Advance(ResponseTimeout);
        Assert.Contains("did not acknowledge", (await Assert.ThrowsAsync<IOException>(() => book)).Message);
        Assert.Contains("book", await Protocol.NextSetbackAsync());
        Time.Advance(FirstRetryPause);

        await AcknowledgeAsync(peer, "book");
        await Subscribe("book");
    }

    [Fact]
    public async Task One_that_has_worked_and_gets_no_answer_after_a_reconnect_is_tried_on_a_fresh_connection()
    {
        await DropAsync(await WatchingAsync("book"));
        Assert.Equal("subscribe book", await (await AssertRestoresAsync()).ReceiveAsync());

        Time.Advance(ResponseTimeout);

        Assert.Equal("lost: the server did not acknowledge the subscription to book, which had worked", await Protocol.NextAsync());
        await AcknowledgeAsync(await AssertRestoresAsync(), "book");
    }

    [Fact]
    public async Task One_that_gets_no_answer_when_it_is_renewed_is_tried_on_a_fresh_connection()
    {
        var peer = await WatchingAsync("book");
        Socket.Renew("book", "unsubscribe book");
        Assert.Equal(["unsubscribe book", "subscribe book"], [await peer.ReceiveAsync(), await peer.ReceiveAsync()]);

        Time.Advance(ResponseTimeout);

        Assert.StartsWith("lost", await Protocol.NextAsync());
        await AcknowledgeAsync(await AssertRestoresAsync(), "book");
    }

    [Fact]
    public async Task One_that_stays_silent_is_tried_on_a_fresh_connection_but_not_again_at_once()
    {
        await WatchingAsync("book");

        Socket.ReplaceFor("book");

        Assert.Equal("lost: the subscription to book stays silent", await Protocol.NextAsync());
        var peer = await AssertRestoresAsync();
        await AcknowledgeAsync(peer, "book");
        Socket.ReplaceFor("book");
        await AssertDeliversAsync(peer);
    }

    [Theory]
    [InlineData(1, 9)]
    [InlineData(32, 62)]
    public void Dead_markets_cost_a_bounded_number_of_connections_in_an_hour(int markets, int most)
    {
        var subscriptions = new OptionalSubscriptions(ResponseTimeout, Protocol, _ => { });
        var keys = Enumerable.Range(0, markets).Select(market => $"book{market}").ToList();
        keys.ForEach(key => subscriptions.Keep(new Subscription(key, key)));
        subscriptions.Tend(TimeSpan.Zero, TimeSpan.Zero, []);
        keys.ForEach(key => subscriptions.Apply(new SubscriptionAnswer(key), TimeSpan.Zero));

        var replacements = Enumerable.Range(0, 3600).Sum(second => keys.Count(key => subscriptions.TryClaimConnection(key, TimeSpan.FromSeconds(second))));

        Assert.InRange(replacements, 5, most);
    }

    [Fact]
    public async Task A_late_acknowledgement_counts()
    {
        var peer = await StartedAsync();
        var book = Subscribe("book");
        await peer.ReceiveAsync();
        Time.Advance(ResponseTimeout);
        await Assert.ThrowsAsync<IOException>(() => book);

        await peer.SendAsync("ack book");
        await AssertDeliversAsync(peer);

        await Subscribe("book");
        await AssertNothingMoreIsSentAsync(peer);
    }

    [Fact]
    public async Task One_that_keeps_ending_connections_is_given_up_and_the_one_sent_behind_it_comes_back()
    {
        await DropAsync(await WatchingAsync("poison", "book"));
        for (var round = 0; round < 2; round++)
        {
            var shared = await AssertRestoresAsync();
            Assert.Equal(["subscribe poison", "subscribe book"], [await shared.ReceiveAsync(), await shared.ReceiveAsync()]);
            await DropAsync(shared);
        }

        await DropOnRequestAsync(await AssertRestoresAsync(), "poison", Trials[0]);
        foreach (var trial in Trials[1..])
        {
            var alone = await AssertRestoresAsync();
            Time.Advance(Trials[0]);
            await AcknowledgeAsync(alone, "book");
            await DropOnRequestAsync(alone, "poison", trial - Trials[0]);
        }

        Assert.Matches("poison.*given up", await Protocol.NextSetbackAsync());
        var peer = await AssertRestoresAsync();
        await AcknowledgeAsync(peer, "book");
        Time.Advance(PingInterval);
        Assert.Equal("ping", await peer.ReceiveAsync());
    }

    [Fact]
    public async Task One_that_was_given_up_gets_another_try_once_a_connection_ends_without_it()
    {
        await DropAsync(await WatchingAsync("book"));
        foreach (var wait in (TimeSpan[])[TimeSpan.Zero, TimeSpan.Zero, .. Trials])
        {
            await DropOnRequestAsync(await AssertRestoresAsync(), "book", wait);
        }

        Assert.Contains("given up", await Protocol.NextSetbackAsync());
        await DropAsync(await AssertRestoresAsync());

        var peer = await AssertRestoresAsync();
        Time.Advance(Trials[^1]);
        await AcknowledgeAsync(peer, "book");
    }

    [Fact]
    public async Task A_server_that_drops_every_connection_before_it_answers_costs_no_subscription()
    {
        await DropAsync(await WatchingAsync("book"));
        for (var round = 0; round < 20; round++)
        {
            await DropAsync(await AssertRestoresAsync());
        }

        var peer = await AssertRestoresAsync();
        Time.Advance(Trials[0]);

        await AcknowledgeAsync(peer, "book");
    }

    private async Task<Peer> WatchingAsync(params string[] keys)
    {
        var peer = await StartedAsync();
        foreach (var key in keys)
        {
            var subscribed = Subscribe(key);
            await AcknowledgeAsync(peer, key);
            await subscribed;
        }

        return peer;
    }

    private async Task AcknowledgeAsync(Peer peer, string key)
    {
        Assert.Equal($"subscribe {key}", await peer.ReceiveAsync());
        await peer.SendAsync($"ack {key}");
        await AssertDeliversAsync(peer);
    }

    private async Task DropOnRequestAsync(Peer peer, string key, TimeSpan wait)
    {
        Time.Advance(wait);
        Assert.Equal($"subscribe {key}", await peer.ReceiveAsync());
        await DropAsync(peer);
    }

    private async Task DropAsync(Peer peer)
    {
        peer.Drop();
        Assert.StartsWith("lost", await Protocol.NextAsync());
    }

    // Requests go out in the order in which they were first asked for, so an older one would come first.
    private async Task AssertNextRequestIsANewOneAsync(Peer peer)
    {
        var subscribed = Subscribe("new");
        await AcknowledgeAsync(peer, "new");
        await subscribed;
    }

    private async Task AssertNothingMoreIsSentAsync(Peer peer)
    {
        await AssertDeliversAsync(peer);
        await Socket.DisposeAsync();
        Assert.Equal(Peer.Gone, await peer.ReceiveAsync());
    }
}
