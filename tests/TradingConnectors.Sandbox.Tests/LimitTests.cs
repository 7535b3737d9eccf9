using System.Net;
using System.Net.WebSockets;

namespace TradingConnectors.Sandbox.Tests;

public class LimitTests
{
    private const string Mids = """{"type":"allMids"}""";

    [Fact]
    public async Task An_address_has_a_weight_of_1200_a_minute()
    {
        await using var rig = await Rig.StartAsync(options => options.RateLimits = true);
        for (var request = 0; request < 19; request++)
        {
            await rig.Alice.InfoAsync("userRole");
        }

        await rig.Alice.PlaceAllAsync(Enumerable.Range(0, 80).Select(_ => Buy(1, 2900)));
        await rig.Alice.InfoAsync("historicalOrders");
        await rig.Alice.InfoAsync("openOrders");
        for (var left = 1200 - (19 * 60) - 3 - 24 - 20; left > 0; left--)
        {
            AssertOk(await rig.Alice.NoopAsync());
        }

        Assert.Equal((HttpStatusCode.TooManyRequests, "null"), await rig.PostAsync("/exchange", rig.Alice.Sign(new { type = "noop" }).ToJsonString()));
        rig.Pass(59.9);
        Assert.Equal(HttpStatusCode.TooManyRequests, (await rig.PostAsync("/info", Mids)).Status);
        rig.Pass(0.1);
        Assert.Equal(HttpStatusCode.OK, (await rig.PostAsync("/info", Mids)).Status);
    }

    [Fact]
    public async Task A_spent_allowance_leaves_cancels_and_one_action_in_ten_seconds_until_volume_adds_to_it()
    {
        await using var rig = await Rig.StartAsync(options => (options.RateLimits, options.Hyperliquid.RequestAllowance) = (true, 3));
        var statuses = await rig.Alice.PlaceAllAsync([Buy(1, 2900), Buy(1, 2800), Buy(1, 2700)]);

        AssertRefused("Too many cumulative requests sent (4 > 3) for cumulative volume traded $0.", await rig.Alice.NoopAsync());
        Assert.Equal("success", (await rig.Alice.CancelAsync(statuses[2].Oid())).ToString());
        rig.Pass(10);
        AssertOk(await rig.Alice.NoopAsync());
        AssertRefused("Too many cumulative requests", await rig.Alice.NoopAsync());

        await rig.Bob.PlaceAsync(Sell(0.01m, 2900));
        AssertOk(await rig.Alice.NoopAsync());
        Assert.Equal(32, (await rig.Alice.InfoAsync("userRateLimit")).Number("nRequestsCap"));
    }

    [Theory]
    [InlineData(true, 10)]
    [InlineData(false, ServerLimits.Sockets)]
    public async Task Connections_are_limited(bool rateLimits, int limit)
    {
        await using var rig = await Rig.StartAsync(options => options.RateLimits = rateLimits);
        var sockets = await Task.WhenAll(Enumerable.Range(0, limit).Select(_ => rig.ConnectAsync()));

        var refusal = await Assert.ThrowsAsync<WebSocketException>(() => rig.ConnectAsync());

        Assert.Contains("429", refusal.Message);
        Array.ForEach(sockets, socket => socket.Dispose());
    }

    [Fact]
    public async Task Thirty_connections_may_be_made_in_a_minute()
    {
        await using var rig = await Rig.StartAsync(options => options.RateLimits = true);
        for (var count = 0; count < 30; count++)
        {
            using var socket = await rig.ConnectAsync();
            rig.Server.Hyperliquid.DropSockets();
        }

        await Assert.ThrowsAsync<WebSocketException>(() => rig.ConnectAsync());
        rig.Pass(60);
        using var later = await rig.ConnectAsync();
    }

    [Theory]
    [InlineData(true, 10, "Cannot track more than 10 total users.")]
    [InlineData(false, ServerLimits.SubscriptionsPerSocket, "Cannot subscribe to more than 1000 channels.")]
    public async Task Subscriptions_are_limited(bool rateLimits, int limit, string text)
    {
        await using var rig = await Rig.StartAsync(options => options.RateLimits = rateLimits);

        using var socket = await rig.ConnectAsync([.. Enumerable.Range(0, limit + 1).Select(number => new { type = "orderUpdates", user = $"0x{number:x40}" })]);

        Assert.Equal(limit, socket.Greeting.Count(frame => frame.Text("channel") == "subscriptionResponse"));
        Assert.Equal(text, socket.Greeting[^1].Text("data"));
    }

    [Fact]
    public async Task All_sockets_together_have_five_thousand_subscriptions_even_without_rate_limits()
    {
        await using var rig = await Rig.StartAsync();
        object[] subscriptions = [.. Enumerable.Range(0, 1000).Select(number => new { type = "orderUpdates", user = $"0x{number:x40}" })];
        var sockets = await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => rig.ConnectAsync(subscriptions)));

        using var late = await rig.ConnectAsync(new { type = "allMids" });

        Assert.All(sockets.SelectMany(socket => socket.Greeting), frame => Assert.Equal("subscriptionResponse", frame.Text("channel")));
        Assert.Equal("Cannot subscribe to more than 5000 channels.", late.Greeting[0].Text("data"));
        Array.ForEach(sockets, socket => socket.Dispose());
    }

    [Fact]
    public async Task The_message_after_two_thousand_in_a_minute_ends_the_connection()
    {
        await using var rig = await Rig.StartAsync(options => options.RateLimits = true);
        using var socket = await rig.ConnectAsync();
        for (var sent = 1; sent < 1999; sent++)
        {
            await socket.SendAsync("{}");
        }

        await socket.DrainAsync();
        await socket.SendAsync("{}");

        await socket.AssertCutAsync();
    }

    [Fact]
    public async Task A_socket_that_is_not_read_is_dropped_and_holds_up_nobody()
    {
        await using var rig = await Rig.StartAsync();
        var subscription = new { type = "openOrders", user = rig.Alice.Address };
        using var slow = await rig.ConnectAsync(subscription);
        await rig.Alice.PlaceAllAsync(Enumerable.Range(0, 1000).Select(_ => Buy(0.01m, 2900).Named()));
        using var reading = await rig.ConnectAsync(subscription);

        // About 0.3 MB a push: the operating system's buffers and the queue's limit together hold far fewer.
        for (var push = 0; push < 100; push++)
        {
            rig.Pass(0.5);
            Assert.Single(await reading.DrainAsync());
        }

        await slow.AssertCutAsync();
    }

    [Fact]
    public async Task An_oversized_body_or_message_is_refused()
    {
        await using var rig = await Rig.StartAsync();
        using var socket = await rig.ConnectAsync();
        using var request = new HttpRequestMessage(HttpMethod.Post, "/info")
        {
            Content = new StringContent(Mids.PadRight(ServerLimits.MessageBytes + 1), null, "application/json"),
            Headers = { ExpectContinue = true },
        };

        using var response = await rig.Http.SendAsync(request, Cancellation);
        await socket.SendAsync(new string(' ', ServerLimits.MessageBytes + 1));

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, response.StatusCode);
        Assert.Null(await socket.ReceiveAsync());
        Assert.Equal(WebSocketCloseStatus.MessageTooBig, socket.Socket.CloseStatus);
        Assert.Equal(HttpStatusCode.OK, (await rig.PostAsync("/info", Mids.PadRight(ServerLimits.MessageBytes))).Status);
    }
}
