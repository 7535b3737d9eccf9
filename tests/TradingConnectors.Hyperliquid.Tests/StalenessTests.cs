namespace TradingConnectors.Hyperliquid.Tests;

public sealed class StalenessTests : ConnectorRig
{
    public StalenessTests()
    {
        // Pongs go on, so the connection itself is never silent for this long.
        Options.SilenceTimeout = TimeSpan.FromMinutes(20);
        Options.SubscribeTimeout = TimeSpan.FromMinutes(5);
    }

    [Fact]
    public async Task A_quiet_book_is_asked_for_afresh_and_kept()
    {
        await StartAsync(Btc);
        var first = Connector.GetOrderBook(Btc)!;

        await PassAsync(Options.SilenceTimeout);
        await RunUntilAsync(() => Connector.GetOrderBook(Btc)?.Timestamp > first.Timestamp);
        await PassAsync(Options.SubscribeTimeout * 2);

        Assert.NotNull(Connector.GetOrderBook(Btc));
        Assert.Equal((2, 1), (Subscribed("l2Book"), Events<ConnectionChanged>().Count));
    }

    [Fact]
    public async Task A_book_that_has_died_is_forgotten_until_it_delivers_again()
    {
        await StartAsync(Btc);
        Exchange.Mute("l2Book");

        await PassAsync(Options.SilenceTimeout);
        await RunUntilAsync(() => Subscribed("l2Book") == 2);
        await PassAsync(Options.SubscribeTimeout);
        await RunUntilAsync(() => Connector.GetOrderBook(Btc) is null);

        Exchange.Unmute();
        Exchange.AddLiquidity("BTC", Side.Buy, 59_000, 1);
        await UntilAsync(() => Connector.GetOrderBook(Btc)?.BestBid == 59_000);
        Assert.Single(Events<ConnectionChanged>());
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
