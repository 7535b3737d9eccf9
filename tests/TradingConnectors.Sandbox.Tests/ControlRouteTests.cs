using System.Net;

namespace TradingConnectors.Sandbox.Tests;

public sealed class ControlRouteTests : IAsyncLifetime
{
    private DydxRig _rig = null!;

    public async ValueTask InitializeAsync() => _rig = await DydxRig.StartAsync();

    public ValueTask DisposeAsync() => _rig.DisposeAsync();

    [Fact]
    public async Task A_price_is_set_on_the_exchange_that_is_named_and_else_on_those_that_list_the_pair()
    {
        await PostAsync("price", """{"tradingPair":"ETH-USD","price":"3100","exchange":"hyperliquid"}""");
        await PostAsync("price", """{"tradingPair":"ETH-USD","price":2900.5,"exchange":"dYdX"}""");
        await PostAsync("list", """{"tradingPair":"DOGE-USD","price":"0.2","exchange":"dydx"}""");
        await PostAsync("price", """{"tradingPair":"DOGE-USD","price":"0.3"}""");

        Assert.Equal((3100, 2900.5m), ((await PricesAsync("hyperliquid"))["ETH-USD"], (await PricesAsync("dydx"))["ETH-USD"]));
        Assert.Equal(0.3m, (await PricesAsync("dydx"))["DOGE-USD"]);
    }

    [Fact]
    public async Task A_funding_rate_is_set_on_both_exchanges_and_lifted_on_one()
    {
        await PostAsync("funding", """{"tradingPair":"ETH-USD","hourlyRate":"-0.001"}""");
        Assert.Equal((-0.001m, -0.001m), await FundingRatesAsync());

        await PostAsync("funding", """{"tradingPair":"ETH-USD","hourlyRate":null,"exchange":"hyperliquid"}""");

        Assert.Equal((0.0000125m, -0.001m), await FundingRatesAsync());
    }

    [Fact]
    public async Task The_page_follows_markets_as_they_come_and_go()
    {
        await PostAsync("list", """{"tradingPair":"DOGE-USD","price":"0.2","sizeDecimals":0,"maxLeverage":5}""");
        await PostAsync("list", """{"tradingPair":"HYPE/USDC","price":"30"}""");
        await PostAsync("delist", """{"tradingPair":"SOL-USD"}""");
        await PostAsync("delist", """{"tradingPair":"BTC-USD","exchange":"dydx"}""");

        Assert.Equal(["BTC-USD", "DOGE-USD", "ETH-USD", "HYPE/USDC", "PURR/USDC", "xyz:TSLA-USD"], (await PricesAsync("hyperliquid")).Keys.Order(StringComparer.Ordinal));
        Assert.Equal(["ETH-USD", "DOGE-USD"], (await PricesAsync("dydx")).Keys);
        Assert.Equal("DOGE-USD", (await ViewAsync("dydx?pair=DOGE-USD")).Text("market.pair"));
        Assert.Equal("ETH-USD", (await ViewAsync("dydx?pair=SOL-USD")).Text("market.pair"));
    }

    [Fact]
    public async Task The_indexer_and_the_node_fall_behind_and_the_indexer_blocks_the_account()
    {
        await PostAsync("dydx/indexer-lag", """{"milliseconds":5000}""");
        await _rig.PassAsync(20);
        var height = _rig.Height;
        Assert.Equal(height - 5, (await _rig.GetAsync("height")).Number("height"));

        await PostAsync("dydx/node-lag", """{"blocks":12}""");
        await PostAsync("dydx/geo-block", """{"blocked":true}""");

        Assert.Equal(height - 12, (await _rig.LatestBlockAsync()).Block.Header.Height);
        Assert.Equal(HttpStatusCode.Forbidden, (await _rig.TryGetAsync($"addresses/{_rig.Alice.Address}")).Status);
    }

    [Fact]
    public async Task The_sites_orders_are_placed_for_an_account_and_answered_with_their_ids()
    {
        var alice = _rig.Inner.Alice;
        string Body(string terms) => $$"""{"address":"{{alice.Address}}","tradingPair":"ETH-USD",{{terms}}}""";
        Assert.Equal(HttpStatusCode.Conflict, (await _rig.Inner.PostAsync("/sandbox/hyperliquid/position-stop", Body(""" "triggerPrice":2800"""))).Status);
        await _rig.Inner.TradeAsync(1, 3000);

        var stop = await PostAsync("hyperliquid/position-stop", Body(""" "triggerPrice":2800"""));
        var trailing = await PostAsync("hyperliquid/trailing-stop", Body(""" "retracement":0.02,"activationPrice":3100"""));
        var twap = await PostAsync("hyperliquid/twap", Body(""" "amount":-1,"minutes":30,"triggerPrice":3100,"stopPrice":2500"""));

        Assert.Equal([stop.Number("id"), trailing.Number("id")], (await alice.InfoAsync("frontendOpenOrders"))!.AsArray().Select(order => order.Number("oid")).Order());
        var history = await alice.InfoAsync("twapHistory");
        Assert.Equal((twap.Number("id"), "waitingForTrigger"), (history.Number("0.twapId"), history.Text("0.status.status")));
    }

    [Theory]
    [InlineData("price", "[]", "The body is not a JSON object. The body must look like {")]
    [InlineData("price", """{"tradingPair":"ETH-USD","price":"1,5"}""", "The value of \"price\" is not a decimal number.")]
    [InlineData("price", """{"tradingPair":"ETH-USD","price":1,"exchange":"binance"}""", "There is no exchange \"binance\".")]
    [InlineData("price", """{"tradingPair":"PURR/USDC","price":1,"exchange":"dydx"}""", "dYdX does not list PURR/USDC")]
    [InlineData("funding", """{"tradingPair":"ETH-USD"}""", "The key \"hourlyRate\" is missing.")]
    [InlineData("funding", """{"tradingPair":"ETH-USD","hourlyRate":1e300}""", "is not a decimal number")]
    [InlineData("funding", """{"tradingPair":"ETH-USD","hourlyRate":0.05}""", "from -0.04 to 0.04")]
    [InlineData("delist", """{"tradingPair":"ETH-USD","venue":"dydx"}""", "The key \"venue\" is unknown. The keys are tradingPair, exchange.")]
    [InlineData("delist", """{"tradingPair":"DOGE-USD"}""", "no such pair")]
    [InlineData("list", """{"tradingPair":"eth-usd","price":1}""", "is listed already")]
    [InlineData("list", """{"tradingPair":"DOGE","price":1}""", "TradingPair must look like BTC-USD")]
    [InlineData("list", """{"tradingPair":"DOGE-USD","price":1,"maxLeverage":0}""", "MaxLeverage must be from 1 to 50")]
    [InlineData("dydx/indexer-lag", """{"milliseconds":-1}""", "from zero to 10 minutes")]
    [InlineData("dydx/node-lag", """{"blocks":1.5}""", "is not a whole number")]
    [InlineData("dydx/geo-block", """{"blocked":"yes"}""", "is not true or false")]
    [InlineData("hyperliquid/twap", """{"address":"0x1","tradingPair":"ETH-USD","amount":1,"minutes":30}""", "no account with that address")]
    public async Task A_bad_body_is_refused_with_its_cause_and_changes_nothing(string route, string body, string cause)
    {
        var before = (await ViewAsync("hyperliquid")).ToText() + (await ViewAsync("dydx")).ToText();

        var (status, answer) = await _rig.Inner.PostAsync($"/sandbox/{route}", body);

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains(cause, answer);
        Assert.Equal(before, (await ViewAsync("hyperliquid")).ToText() + (await ViewAsync("dydx")).ToText());
    }

    [Fact]
    public async Task A_change_that_only_one_exchange_takes_is_reported_as_such()
    {
        await PostAsync("list", """{"tradingPair":"DOGE-USD","price":1,"exchange":"dydx"}""");

        var answer = await _rig.Inner.PostAsync("/sandbox/list", """{"tradingPair":"DOGE-USD","price":1}""");

        Assert.Equal((HttpStatusCode.BadRequest, "Hyperliquid made the change, but dYdX refused it. DOGE-USD is listed already."), answer);
    }

    private async Task<JsonNode> PostAsync(string route, string body)
    {
        var (status, answer) = await _rig.Inner.PostAsync($"/sandbox/{route}", body);
        Assert.True(status == HttpStatusCode.OK, $"{status}: {answer}");
        return JsonNode.Parse(answer)!;
    }

    private async Task<JsonNode> ViewAsync(string path) => JsonNode.Parse(await _rig.Inner.Http.GetStringAsync($"/sandbox/view/{path}", Cancellation))!;

    private async Task<Dictionary<string, decimal>> PricesAsync(string exchange) =>
        (await ViewAsync(exchange)).At("markets")!.AsArray().ToDictionary(market => market.Text("pair"), market => market.Number("price"));

    private async Task<(decimal Hyperliquid, decimal Dydx)> FundingRatesAsync() =>
        ((await _rig.Inner.InfoAsync(new { type = "metaAndAssetCtxs" })).Number("1.1.funding"), (await _rig.GetAsync("perpetualMarkets")).Number("markets.ETH-USD.nextFundingRate"));
}
