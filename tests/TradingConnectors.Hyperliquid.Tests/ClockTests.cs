namespace TradingConnectors.Hyperliquid.Tests;

public sealed class ClockTests : ConnectorRig
{
    [Fact]
    public async Task Reading_the_account_reads_the_exchanges_time_at_most_once_a_minute()
    {
        await StartAsync();

        await ReconcileAsync();
        Assert.Equal(1, Asked("exchangeStatus"));

        Time.Advance(TimeSpan.FromMinutes(1));
        await ReconcileAsync();
        Assert.Equal(2, Asked("exchangeStatus"));
    }

    [Theory]
    [InlineData(3, "nonce too high")]
    [InlineData(-3, "nonce too low")]
    public async Task One_exchange_time_that_is_days_off_costs_one_request(int days, string error)
    {
        await StartWithWrongTimeAsync(days);

        Assert.Contains(error, (await RunToEndAsync(Connector.Place(Bid(59_000)))).EndMessage);

        Assert.Equal("Created", Story(await RestingAsync(Bid(58_000))));
    }

    [Fact]
    public async Task A_cancel_whose_nonce_is_too_high_is_sent_again_by_the_right_time()
    {
        Exchange.PlaceElsewhere("BTC", Side.Buy, 59_000, 1);
        await StartWithWrongTimeAsync(days: 3);
        var id = Assert.Single(Connector.ActiveOrders).ClientOrderId;

        Connector.Cancel(id);
        await RunToEndAsync(id);

        Assert.Contains("nonce too high", Assert.Single(Events<OrderCancelRefused>()).Message);
        Assert.Empty(Exchange.OpenOrders);
    }

    private async Task StartWithWrongTimeAsync(int days)
    {
        Exchange.AnswerInfo("exchangeStatus", $$"""{"time":{{Time.GetUtcNow().AddDays(days).ToUnixTimeMilliseconds()}}}""");
        await StartAsync();
        Exchange.RestoreInfo("exchangeStatus");
    }

    // The book shows that the unreadable frame before it has been handled, so the clock has to move only once.
    private async Task ReconcileAsync()
    {
        var asked = Asked("clearinghouseState");
        var now = Time.GetUtcNow();
        Exchange.Push("{");
        Exchange.Push($$$"""{"channel":"l2Book","data":{"coin":"BTC","time":{{{now.ToUnixTimeMilliseconds()}}},"levels":[[],[]]}}""");
        await UntilAsync(() => Connector.GetOrderBook(Btc)?.Timestamp == now);
        Time.Advance(TimeSpan.FromSeconds(20));
        await UntilAsync(() => Asked("clearinghouseState") > asked);
    }
}
