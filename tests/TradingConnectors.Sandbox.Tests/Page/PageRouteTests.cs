using System.Net;
using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Tests;

public sealed class PageRouteTests
{
    [Theory]
    [InlineData("/", "text/html")]
    [InlineData("/sandbox/page/main.mjs", "text/javascript")]
    [InlineData("/sandbox/page/base.css", "text/css")]
    [InlineData("/sandbox/page/icon.svg", "image/svg+xml")]
    public async Task The_pages_files_come_with_a_policy_that_allows_nothing_foreign_or_inline(string path, string type)
    {
        await using var rig = await Rig.StartAsync();

        using var response = await rig.Http.GetAsync(path, Cancellation);

        Assert.Equal((HttpStatusCode.OK, type), (response.StatusCode, response.Content.Headers.ContentType?.MediaType));
        var directives = Assert.Single(response.Headers.GetValues("Content-Security-Policy")).Split("; ");
        Assert.Contains("default-src 'none'", directives);
        Assert.Contains("frame-ancestors 'none'", directives);
        Assert.All(directives, directive => Assert.Matches("^[a-z-]+ '(none|self|script)'$", directive));
    }

    [Theory]
    [InlineData("/", "Host", "example.invalid", 403)]
    [InlineData("/sandbox/page/main.mjs", "Origin", "http://example.invalid", 403)]
    [InlineData("/sandbox/view/dydx", "Host", "example.invalid", 403)]
    [InlineData("/sandbox/view/hyperliquid", "Origin", "http://example.invalid", 403)]
    [InlineData("/sandbox/faults", "Origin", "null", 403)]
    [InlineData("/sandbox/page/missing.css", "Accept", "*/*", 404)]
    public async Task A_foreign_caller_or_an_unknown_file_is_refused(string path, string header, string value, int status)
    {
        await using var rig = await Rig.StartAsync();
        using var request = new HttpRequestMessage(HttpMethod.Get, path) { Headers = { { header, value } } };

        using var response = await rig.Http.SendAsync(request, Cancellation);

        Assert.Equal((HttpStatusCode)status, response.StatusCode);
    }

    [Fact]
    public async Task The_view_is_true_while_queries_lag_and_lists_every_kind_of_live_order()
    {
        await using var rig = await DydxRig.StartAsync();
        await rig.Inner.TradeAsync(2, 3000);
        rig.Server.Faults.Arm(Fault.LaggingQueries, 1);

        await rig.Inner.Alice.PlaceAsync(Buy(1, 2900, "Alo").Named());
        await rig.Inner.Alice.PlaceAsync(Sell(1, 2700).Trigger("sl", 2800));
        await rig.Inner.Alice.ActAsync(new { type = "twapOrder", twap = new { a = Eth, b = true, s = "1", r = false, m = 5, t = false } });
        await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2900));
        await rig.Alice.PlaceAsync(rig.Alice.Sell(1, 2700).StopLoss(2800));
        await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2950).Twap());
        await rig.Alice.CancelAsync(await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2850)));
        await rig.PassAsync();

        var hyperliquid = await ViewAsync(rig.Inner, "hyperliquid?pair=eth-usd");
        Assert.Equal(["TWAP", "Post-only", "Stop at 2800.0"], hyperliquid.At("market.orders").Each("kind"));
        Assert.Equal(Cloid, hyperliquid.Text("market.orders.1.clientId"));
        Assert.Equal(["TWAP", "Short-term", "Stop at 2800"], (await ViewAsync(rig.Inner, "dydx?pair=ETH-USD")).At("market.orders").Each("kind"));
    }

    [Theory]
    [InlineData("hyperliquid")]
    [InlineData("dydx")]
    public async Task The_chart_has_a_price_for_each_of_the_last_300_seconds(string venue)
    {
        await using var rig = await Rig.StartAsync();
        for (var passed = 0; passed < 6; passed++)
        {
            rig.Pass(60);
        }

        var view = await ViewAsync(rig, $"{venue}?pair=unknown");

        Assert.Equal("BTC-USD", view.Text("market.pair"));
        Assert.Equal(Enumerable.Range(-299, 300).Select(second => $"{rig.Now + (second * 1000)}"), view.At("market.history").Each("time"));
    }

    [Fact]
    public async Task A_spot_market_shows_holdings_and_leaves_dydx_with_nothing_to_show()
    {
        await using var rig = await Rig.StartAsync(options => options.Markets = [new() { TradingPair = "PURR/USDC", Price = 0.2m, SizeDecimals = 0 }]);

        Assert.Equal(1_000_000, (await ViewAsync(rig, "hyperliquid")).Number("market.positions.0.size"));
        Assert.Equal($$"""{"time":{{rig.Now}},"markets":[],"market":null}""", (await ViewAsync(rig, "dydx")).ToText());
    }

    private static async Task<JsonNode> ViewAsync(Rig rig, string query) => JsonNode.Parse(await rig.Http.GetStringAsync($"/sandbox/view/{query}", Cancellation))!;
}
