using TradingConnectors.Testing;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class ClockTests : ConnectorRig
{
    [Fact]
    [Slow]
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
    [InlineData(-20)]
    [InlineData(-3 * 86_400)]
    [InlineData(3 * 86_400)]
    public async Task A_time_at_the_start_that_disagrees_with_the_local_clock_is_read_again_before_signing(int seconds)
    {
        Options.RequestLifetime = TimeSpan.FromSeconds(15);
        await StartWithWrongTimeAsync(TimeSpan.FromSeconds(seconds));
        Time.Advance(TimeSpan.FromSeconds(20));

        Assert.Equal("Created", Story(await RestingAsync(Bid(58_000))));
        Assert.Single(Exchange.Actions);
    }

    [Fact]
    public async Task A_node_that_falls_behind_does_not_take_the_clock_back_with_it()
    {
        Options.RequestLifetime = TimeSpan.FromSeconds(15);
        await StartAsync();
        for (var reading = 0; reading < 3; reading++)
        {
            Time.Advance(TimeSpan.FromSeconds(61));
            AnswerTime(TimeSpan.FromSeconds(-20));
            await Venue.Connected.GetAccountAsync(TestContext.Current.CancellationToken);
        }

        Assert.Equal("Created", Story(await RestingAsync(Bid(58_000))));
    }

    [Fact]
    public async Task A_cancel_does_not_wait_for_a_clock_that_is_merely_in_doubt()
    {
        Exchange.PlaceElsewhere("BTC", Side.Buy, 59_000, 1);
        await StartWithWrongTimeAsync(TimeSpan.FromSeconds(-20));
        Exchange.HangInfo(query => (string?)query["type"] == "exchangeStatus");
        var id = Assert.Single(Connector.OpenOrders).ClientOrderId;

        Connector.Cancel(id);

        Assert.Equal(OrderState.Cancelled, (await EndAsync(id)).State);
    }

    [Fact]
    public async Task A_cancel_whose_nonce_is_too_high_is_sent_again_by_the_right_time()
    {
        Exchange.PlaceElsewhere("BTC", Side.Buy, 59_000, 1);
        await StartWithWrongTimeAsync(TimeSpan.FromDays(3));
        var id = Assert.Single(Connector.OpenOrders).ClientOrderId;

        Connector.Cancel(id);
        await RunToEndAsync(id);

        Assert.Contains("nonce too high", Assert.Single(Events<OrderCancelRefused>()).Message);
        Assert.Empty(Exchange.OpenOrders);
    }

    private void AnswerTime(TimeSpan error) => Exchange.AnswerInfo("exchangeStatus", $$"""{"time":{{(Time.GetUtcNow() + error).ToUnixTimeMilliseconds()}}}""");

    private async Task StartWithWrongTimeAsync(TimeSpan error)
    {
        AnswerTime(error);
        await StartAsync();
        Exchange.RestoreInfo("exchangeStatus");
    }
}
