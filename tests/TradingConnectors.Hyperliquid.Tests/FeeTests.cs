namespace TradingConnectors.Hyperliquid.Tests;

public sealed class FeeTests : ConnectorRig
{
    private const string Meta = """
        {"universe":[
          {"name":"xyz:DEX","szDecimals":2},
          {"name":"xyz:LOW","szDecimals":2,"deployerFeeScale":"0.5"},
          {"name":"xyz:HIGH","szDecimals":2,"deployerFeeScale":"3.0"},
          {"name":"xyz:GROW","szDecimals":2,"deployerFeeScale":"1.0","growthMode":"enabled"}]}
        """;

    [Theory]
    [InlineData("0.0001", "0.000096 0.000192 0.000144 0.000576 0.0000192")]
    [InlineData("-0.00002", "-0.00002 -0.00002 -0.00002 -0.00002 -0.000002")]
    public async Task A_builders_share_and_a_referral_scale_fees_but_not_rebates_and_growth_mode_scales_both(string addRate, string makerRates)
    {
        Exchange.AnswerInfo("userFees", Fees(addRate));
        await StartOnDexAsync("""[null,{"name":"xyz","deployerFeeScale":"1.0"}]""");

        List<FeeRates> rates = [];
        foreach (var pair in new[] { Btc, "xyz:DEX-USD", "xyz:LOW-USD", "xyz:HIGH-USD", "xyz:GROW-USD" })
        {
            rates.Add(await Connector.Account.GetFeeRatesAsync(pair, Token));
        }

        Assert.Equal(makerRates, string.Join(' ', rates.Select(rate => FormattableString.Invariant($"{rate.Maker:0.#########}"))));
        Assert.Equal([0.000384m, 0.000768m, 0.000576m, 0.002304m, 0.0000768m], rates.Select(rate => rate.Taker));
        Assert.Equal(1, Asked("userFees"));
    }

    [Fact]
    public async Task A_new_tier_shows_after_a_minute()
    {
        Exchange.AnswerInfo("userFees", Fees("0.0001"));
        await StartAsync();
        await Connector.Account.GetFeeRatesAsync(Btc, Token);

        Exchange.AnswerInfo("userFees", Fees("0.0"));
        Time.Advance(TimeSpan.FromMinutes(1));

        Assert.Equal(0, (await Connector.Account.GetFeeRatesAsync(Btc, Token)).Maker);
    }

    [Theory]
    [InlineData("0.0001", "does not state the builder's share")]
    [InlineData("45", "A fee rate or a discount is impossible")]
    public async Task A_rate_that_cannot_be_known_is_not_guessed(string addRate, string cause)
    {
        Exchange.AnswerInfo("userFees", Fees(addRate));
        await StartOnDexAsync("""[null,{"name":"xyz"}]""");

        var reading = Connector.Account.GetFeeRatesAsync("xyz:DEX-USD", Token);
        await RunUntilAsync(() => reading.IsCompleted);

        Assert.Contains(cause, (await Assert.ThrowsAsync<ConnectorException>(() => reading)).Message);
    }

    private static string Fees(string addRate) =>
        $$"""{"userAddRate":"{{addRate}}","userCrossRate":"0.0004","userSpotAddRate":"0.0003","userSpotCrossRate":"0.0006","activeReferralDiscount":"0.04"}""";

    private Task StartOnDexAsync(string dexes)
    {
        Options.BuilderDexes = ["xyz"];
        Exchange.AnswerInfo("perpDexs", dexes);
        Exchange.AnswerInfo("meta", Meta, fits: query => query["dex"] is not null);
        return StartAsync();
    }
}
