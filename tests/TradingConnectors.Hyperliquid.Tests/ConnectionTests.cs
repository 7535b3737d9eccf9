using System.Text.Json.Nodes;
using TradingConnectors.Testing;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class ConnectionTests : ConnectorRig
{
    [Fact]
    public async Task Starting_reads_the_metadata_once_and_sends_no_action()
    {
        await StartAsync(Btc);
        Assert.Empty(Exchange.Actions);
        await RestingAsync(Bid(59_000));

        Assert.Equal(1, Asked("meta"));
        Assert.Equal(
            new TradingRule { TradingPair = Btc, PriceTick = 0.1m, AmountStep = 0.00001m, MaxPriceDigits = 5, MinNotional = 10 },
            Connector.GetTradingRule(Btc));
    }

    [Fact]
    public async Task Starting_fails_with_the_cause_when_the_socket_is_refused()
    {
        Exchange.RefusesConnections = true;

        Assert.Matches($"Could not open the stream at {Exchange.Url.Authority}: .*404", await FailToStartAsync<ConnectorException>());
    }

    [Fact]
    public async Task A_socket_that_is_refused_at_first_is_tried_again()
    {
        Exchange.RefusesConnections = true;
        var start = StartAsync();
        await UntilAsync(() => Log.Any(line => line.Contains("Could not connect; it will be tried again")));

        Exchange.RefusesConnections = false;
        await RunUntilAsync(() => start.IsCompleted);

        await start;
        Assert.True(Connector.IsReady);
    }

    [Fact]
    [Slow]
    public async Task Starting_fails_when_the_subscriptions_are_not_acknowledged()
    {
        Options.SubscribeTimeout = TimeSpan.FromSeconds(10);
        Exchange.Mute("subscriptionResponse");

        var start = StartAsync();
        await UntilAsync(() => Exchange.Subscriptions.Count >= 2);
        await RunUntilAsync(() => start.IsCompleted);

        Assert.Contains("did not acknowledge the subscription to orderUpdates", (await Assert.ThrowsAsync<ConnectorException>(() => start)).Message);
    }

    [Fact]
    public async Task What_fills_or_is_cancelled_while_the_socket_is_down_is_reported_once()
    {
        await StartAsync();
        var filled = await RestingAsync(Bid(59_000));
        var cancelled = await RestingAsync(Bid(58_000));

        Exchange.RefusesConnections = true;
        Exchange.DropSockets();
        await UntilAsync(() => !Connector.IsReady);
        Exchange.Trade("BTC", Side.Sell, 59_000, 1);
        Exchange.CancelElsewhere(Exchange.OpenOrders[0].Oid);
        Exchange.RefusesConnections = false;
        await RunUntilAsync(() => Connector.IsReady && Connector.OpenOrders.Count == 0);

        Assert.Equal(("Created Filled Completed", "Created Cancelled"), (Story(filled), Story(cancelled)));
        Assert.Equal([true, false, true], Events<ConnectionChanged>().Select(change => change.IsReady));
        Assert.Equal(0.01m, Connector.GetPosition(Btc).Amount);
    }

    [Fact]
    public async Task A_silent_socket_is_reported_and_replaced_with_every_subscription_restored()
    {
        Options.SilenceTimeout = TimeSpan.FromMinutes(30);
        await StartAsync(Btc);

        Exchange.Mute();
        Time.Advance(Options.SilenceTimeout - TimeSpan.FromSeconds(1));
        Assert.True(Connector.IsReady);
        await RunUntilAsync(() => !Connector.IsReady && Subscribed("orderUpdates") >= 2);
        Assert.Contains("silent", Events<ConnectionChanged>()[1].Message);

        // The second connection was muted too, so it is the third that works.
        Exchange.Unmute();
        Exchange.DropSockets();
        await RunUntilAsync(() => Connector.IsReady);
        var id = await RestingAsync(Bid(59_000));
        await UntilAsync(() => Connector.GetOrderBook(Btc)?.BestBid == 59_000);
        Exchange.Trade("BTC", Side.Sell, 59_000, 1);
        Assert.Equal(OrderState.Filled, (await EndAsync(id)).State);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_book_that_is_refused_or_ignored_after_a_reconnect_keeps_neither_the_account_nor_other_books_down(bool isIgnored)
    {
        await StartAsync("SOL-USD", Btc);
        Exchange.UseMeta("""{"universe":[{"name":"BTC","szDecimals":5}]}""");
        if (isIgnored)
        {
            Exchange.Mute("error");
        }

        Exchange.DropSockets();
        await UntilAsync(() => !Connector.IsReady);
        await RunUntilAsync(() => Connector.IsReady && Connector.GetOrderBook(Btc) is not null);

        Assert.Equal("Created", Story(await RestingAsync(Bid(59_000))));
        Assert.Equal([true, false, true], Events<ConnectionChanged>().Select(change => change.IsReady));
        Assert.Null(Connector.GetOrderBook("SOL-USD"));
    }

    [Fact]
    public async Task A_new_book_that_is_refused_fails_its_caller_alone()
    {
        await StartAsync();
        Exchange.UseMeta("""{"universe":[{"name":"BTC","szDecimals":5}]}""");

        var error = await Assert.ThrowsAsync<ConnectorException>(() => Connector.WatchOrderBookAsync("SOL-USD", TestContext.Current.CancellationToken));
        var book = Connector.WatchOrderBookAsync(Btc, TestContext.Current.CancellationToken);
        await UntilAsync(() => book.IsCompletedSuccessfully);

        Assert.Contains("Invalid subscription", error.Message);
        Assert.Single(Events<ConnectionChanged>());
    }

    [Fact]
    public async Task A_frame_that_cannot_be_read_leads_to_reconciliation_on_the_same_connection()
    {
        await StartAsync();
        var id = await RestingAsync(Bid(59_000));
        Exchange.Mute();
        Exchange.Trade("BTC", Side.Sell, 59_000, 1);

        Exchange.Push("""{"channel":"user","data":{"fills":[{"coin":"BT""");

        Assert.Equal(OrderState.Filled, (await RunToEndAsync(id)).State);
        Assert.Single(Events<ConnectionChanged>());
    }

    [Theory]
    [InlineData(-90)]
    [InlineData(90)]
    public async Task The_deadline_follows_the_exchanges_clock_when_the_local_one_is_wrong(int minutes)
    {
        Options.RequestLifetime = TimeSpan.FromSeconds(15);
        Exchange.ClockSkew = TimeSpan.FromMinutes(minutes);
        await StartAsync();

        await RestingAsync(Bid(59_000));

        Assert.InRange((long)JsonNode.Parse(Exchange.Actions[0])!["expiresAfter"]! - Exchange.Orders[0].Time, 14_000, 15_000);
    }

    [Fact]
    public async Task A_clock_that_goes_wrong_later_expires_only_one_request()
    {
        Options.RequestLifetime = TimeSpan.FromSeconds(15);
        await StartAsync();
        Exchange.ClockSkew = TimeSpan.FromMinutes(5);

        Assert.Equal(EndReason.Expired, (await EndAsync(Connector.Place(Bid(59_000)))).EndReason);
        Assert.Equal("Created", Story(await RestingAsync(Bid(59_000))));
    }

    [Fact]
    public async Task The_key_is_in_no_log_line_event_or_request()
    {
        await StartAsync(Btc);
        Exchange.AnswerActions("order", Execution.DoesNotRun, "", 502, count: 3);
        await RunToEndAsync(Connector.Place(Bid(59_000)));
        Exchange.DropSockets();
        await UntilAsync(() => Warned("is down"));

        string?[] texts = [.. Log, .. Exchange.Actions, .. Events<ConnectorEvent>().Select(each => each.ToString()), Options.ToString()];

        Assert.Contains(Log, line => line.Contains("signing as 0x"));
        Assert.All(texts, text => Assert.DoesNotContain(Exchange.PrivateKey[2..18], text, StringComparison.OrdinalIgnoreCase));
    }

    [Fact]
    public async Task A_book_that_one_socket_leaves_unanswered_comes_back_on_a_fresh_one()
    {
        await StartAsync(Btc);
        Exchange.IgnoreOnNextSocket("l2Book");

        await ReconnectAsync();
        await RunUntilAsync(() => Connector.IsReady && Connector.GetOrderBook(Btc) is not null);

        Assert.Contains(Events<ConnectionChanged>(), change => change.Message?.Contains("l2Book BTC") == true);
    }

    [Fact]
    public async Task A_socket_that_is_cut_again_and_again_is_replaced_as_quickly_as_the_first_time()
    {
        await StartAsync();
        for (var cut = 1; cut <= 9; cut++)
        {
            Time.Advance(TimeSpan.FromSeconds(10));
            Exchange.DropSockets();
            await UntilAsync(() => !Connector.IsReady);

            Time.Advance(TimeSpan.FromMilliseconds(500));
            await UntilAsync(() => Subscribed("userEvents") == 1 + cut);
            await RunUntilAsync(() => Connector.IsReady);
        }

        Assert.Equal(10, Subscribed("orderUpdates"));
    }
}
