namespace TradingConnectors.Hyperliquid.Tests;

public sealed class MarginRetryTests : ConnectorRig
{
    private const string Action = "updateIsolatedMargin";

    [Theory]
    [InlineData(125, true)]
    [InlineData(100, false)]
    public async Task A_change_of_margin_whose_reply_is_lost_is_sent_as_the_same_bytes_and_judged_by_the_position(int cashAfter, bool isShown)
    {
        await StartAsync();
        SetCash(100);
        var lost = Exchange.AnswerActions(Action, Execution.Runs, "", 502);

        var change = Venue.ChangeIsolatedMarginAsync("btc-usd", 25, TestContext.Current.CancellationToken);
        await lost.Arrived;
        SetCash(cashAfter);
        await RunUntilAsync(() => change.IsCompleted);

        Assert.Equal((2, 1), (Sent(Action).Count, Sent(Action).Distinct().Count()));
        Assert.Contains("\"ntli\":25000000", Sent(Action)[0]);
        Assert.Equal(isShown, change.IsCompletedSuccessfully);
        Assert.True(isShown || change.Exception?.InnerException is HyperliquidActionException { MayHaveRun: true });
    }

    [Fact]
    public async Task A_change_of_margin_that_never_arrives_is_shut_out()
    {
        await StartAsync();
        Exchange.AnswerActions(Action, Execution.DoesNotRun, "", 502, count: 3);

        var change = Venue.ChangeIsolatedMarginAsync(Btc, 25, TestContext.Current.CancellationToken);
        await RunUntilAsync(() => change.IsCompleted);

        Assert.False((await Assert.ThrowsAsync<HyperliquidActionException>(() => change)).MayHaveRun);
        Assert.Contains("duplicate nonce", Exchange.Deliver(Sent(Action)[0]).Body);
    }

    [Fact]
    public async Task Misuse_is_an_exception_and_sends_nothing()
    {
        var token = TestContext.Current.CancellationToken;
        await Assert.ThrowsAsync<InvalidOperationException>(() => new HyperliquidVenue(Options).SetLeverageAsync(Btc, 2, MarginMode.Cross, token));
        await StartAsync();

        await Assert.ThrowsAsync<ArgumentException>(() => Venue.SetLeverageAsync("NONE-USD", 2, MarginMode.Cross, token));
        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(() => Venue.SetLeverageAsync(Btc, 0, MarginMode.Cross, token));
        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(() => Venue.ChangeIsolatedMarginAsync(Btc, 0.0000001m, token));
        await Venue.ChangeIsolatedMarginAsync(Btc, 0, token);

        Assert.Empty(Exchange.Actions);
    }

    private void SetCash(int cash) => Exchange.AnswerInfo("clearinghouseState", $$"""
        {"marginSummary":{"accountValue":"1","totalMarginUsed":"0"},"assetPositions":[{"position":{"coin":"BTC","szi":"1","leverage":{"rawUsd":"{{cash}}"} } }]}
        """);
}
