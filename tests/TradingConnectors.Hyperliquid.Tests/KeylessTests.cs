namespace TradingConnectors.Hyperliquid.Tests;

public sealed class KeylessTests : ConnectorRig
{
    private const string Watched = "0x00000000000000000000000000000000000000aa";

    [Fact]
    public async Task Market_data_alone_names_no_account_even_if_the_options_do_and_comes_back_after_a_lost_connection()
    {
        (Options.Access, Options.AccountAddress) = (AccountAccess.MarketDataOnly, Watched);
        Exchange.AddLiquidity("BTC", Side.Sell, 60_000, 1);
        await StartAsync(Btc);

        await ReconnectAsync();
        await UntilAsync(() => Connector.GetOrderBook(Btc)?.BestAsk == 60_000);
        var order = await EndAsync(Connector.Place(Bid(59_000)));

        Assert.Equal(EndReason.ReadOnly, order.EndReason);
        Assert.Empty(await Connector.Account.GetFillsAsync(DateTimeOffset.UnixEpoch, DateTimeOffset.MaxValue, Token));
        Assert.Equal(0, (await Connector.Account.GetSummaryAsync(Token)).Equity);
        Assert.All(Exchange.Queries.Concat(Exchange.Subscriptions), request => Assert.Null(request["user"]));
        Assert.Empty(Exchange.Actions);
        await AssertControlsRefuseAsync();
        Assert.Contains("has no account", (await Assert.ThrowsAsync<InvalidOperationException>(() => Venue.GetDexSummaryAsync("xyz", Token))).Message);
    }

    [Fact]
    public async Task Without_an_account_the_fee_rates_are_those_before_any_discount()
    {
        (Options.Access, Options.PrivateKey) = (AccountAccess.MarketDataOnly, null);
        Exchange.AnswerInfo("userFees", """{"feeSchedule":{"add":"0.00015","cross":"0.00045","spotAdd":"0.0004","spotCross":"0.0007"},"userCrossRate":"0.0003","activeReferralDiscount":"0.04"}""");
        await StartAsync();

        Assert.Equal(new FeeRates { Maker = 0.00015m, Taker = 0.00045m }, await Connector.Account.GetFeeRatesAsync(Btc, Token));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_watched_account_shows_its_orders_and_fills_and_nothing_is_sent(bool hasKey)
    {
        var address = hasKey ? new VenueSettings(Options).User : Watched;
        (Options.Access, Options.AccountAddress, Options.PrivateKey) = (AccountAccess.WatchOnly, hasKey ? null : Watched, hasKey ? Options.PrivateKey : null);
        Exchange.PlaceElsewhere("BTC", Side.Buy, 59_000, 2);
        await StartAsync();
        Time.Advance(TimeSpan.FromMilliseconds(1));

        Exchange.Trade("BTC", Side.Sell, 59_000, 1);
        await UntilAsync(() => Connector.GetPosition(Btc).Amount == 1);
        Connector.Cancel(Assert.Single(Connector.OpenOrders).ClientOrderId);
        var order = await EndAsync(Connector.Place(Bid(58_000)));
        await AssertControlsRefuseAsync();
        await Connector.StopAsync(Token);

        Assert.Equal(EndReason.ReadOnly, order.EndReason);
        Assert.Equal([address], Exchange.Queries.Select(query => (string?)query["user"]).OfType<string>().Distinct());
        Assert.Empty(Exchange.Actions);
    }

    [Fact]
    public async Task Watching_an_api_wallet_fails_the_start_and_names_its_account()
    {
        (Options.Access, Options.AccountAddress, Options.PrivateKey) = (AccountAccess.WatchOnly, Watched, null);
        Exchange.AnswerInfo("userRole", """{"role":"agent","data":{"user":"0xbb"}}""");

        Assert.Contains("Set AccountAddress to 0xbb", await FailToStartAsync());
    }

    [Theory]
    [InlineData("missing", true)]
    [InlineData("vault", false)]
    public async Task Any_other_address_can_be_watched_and_an_unknown_one_gets_a_warning(string role, bool warns)
    {
        (Options.Access, Options.AccountAddress, Options.PrivateKey) = (AccountAccess.WatchOnly, Watched, null);
        Exchange.AnswerInfo("userRole", $$"""{"role":"{{role}}"}""");

        await StartAsync();

        Assert.Equal(warns, Warned($"knows no account {Watched}"));
    }

    private async Task AssertControlsRefuseAsync()
    {
        var expected = $"HyperliquidOptions.Access is {Options.Access}, so the venue signs and sends nothing.";
        Assert.Equal(expected, (await Assert.ThrowsAsync<InvalidOperationException>(() => Venue.SetLeverageAsync(Btc, 2, MarginMode.Cross, Token))).Message);
        Assert.Equal(expected, (await Assert.ThrowsAsync<InvalidOperationException>(() => Venue.ChangeIsolatedMarginAsync(Btc, 2, Token))).Message);
    }
}
