namespace TradingConnectors.Hyperliquid.Tests;

public sealed class StalenessTests : ConnectorRig
{
    public StalenessTests()
    {
        // Pongs go on, so the connection itself is never silent for this long.
        Options.SilenceTimeout = TimeSpan.FromMinutes(20);
        Options.SubscribeTimeout = TimeSpan.FromMinutes(5);
    }

    // Seven seconds in every thirty.
    private TimeSpan BookPatience => Options.SilenceTimeout * 7 / 30;

    [Fact]
    public async Task A_quiet_book_is_asked_for_afresh_on_the_same_connection()
    {
        await StartAsync(Btc);

        await PassAsync(BookPatience);
        await RunUntilAsync(() => Connector.GetOrderBook(Btc)?.Timestamp >= Time.Start + BookPatience);

        Assert.Single(Events<ConnectionChanged>());
    }

    [Fact]
    public async Task A_book_that_is_acknowledged_and_stays_silent_is_withdrawn_and_gets_a_fresh_connection()
    {
        await StartAsync(Btc);
        Exchange.Mute("l2Book");

        await PassAsync(BookPatience);
        await RunUntilAsync(() => Exchange.Subscriptions.Count(each => (string?)each["type"] == "l2Book" && each["fast"] is null) == 2);
        await CaughtUpAsync();
        Assert.Null(Connector.GetOrderBook(Btc));
        Exchange.Unmute();
        await PassAsync(BookPatience / 2);

        await RunUntilAsync(() => Connector.IsReady && Connector.GetOrderBook(Btc) is not null);
        Assert.Contains("l2Book BTC stays silent", Events<ConnectionChanged>()[1].Message);
    }

    [Theory]
    [InlineData("orderUpdates", "orderUpdates")]
    [InlineData("user", "userEvents")]
    public async Task An_account_feed_that_owes_a_frame_has_its_connection_replaced(string channel, string subscription)
    {
        await StartAsync();
        await PassAsync(TimeSpan.FromMinutes(1));
        Exchange.Mute(channel);
        Exchange.AddLiquidity("BTC", Side.Sell, 60_000, 1);
        await RunToEndAsync(Connector.Place(Bid(60_000)));

        // Only its reply can confirm this one while order updates are muted.
        await RestingAsync(Bid(59_000));
        await PassAsync(Options.SilenceTimeout);
        await RunUntilAsync(() => Events<ConnectionChanged>().Count > 1);

        Assert.Contains($"the subscription to {subscription} has stopped delivering", Events<ConnectionChanged>()[1].Message);
    }

    /// <summary>Moves the clock in two steps, with a sign of life after each.</summary>
    private async Task PassAsync(TimeSpan time)
    {
        for (var half = 0; half < 2; half++)
        {
            Time.Advance(time / 2);
            var heard = Heard();
            Exchange.Push("""{"channel":"error","data":"still here"}""");
            await UntilAsync(() => Heard() > heard || Events<ConnectionChanged>().Count > 1);
        }

        int Heard() => Log.Count(line => line.Contains("still here"));
    }
}
