namespace TradingConnectors.Hyperliquid.Tests;

public sealed class ClockTests : ConnectorRig
{
    [Fact]
    public async Task Reading_the_account_reads_the_exchanges_time_at_most_once_a_minute()
    {
        var start = Time.GetUtcNow();
        await StartAsync();

        // Unreadable frames keep the connector reconciling, every few seconds.
        await RunUntilAsync(() =>
        {
            Exchange.Push("{");
            return Asked("clearinghouseState") >= 10 && Asked("exchangeStatus") >= 2;
        });

        Assert.InRange(Asked("exchangeStatus"), 2, 1 + (int)(Time.GetUtcNow() - start).TotalMinutes);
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
        var id = Assert.Single(Connector.OpenOrders).ClientOrderId;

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
}
