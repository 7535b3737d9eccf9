using TradingConnectors.Hyperliquid;
using TradingConnectors.Testing;

namespace TradingConnectors.Sandbox.Tests;

[Slow]
public class ThirdPartyClientTests
{
    private static SandboxOptions EmptyBooks => new() { SimulatedMarket = false, BlockInterval = TimeSpan.FromMilliseconds(50) };

    [Theory]
    [InlineData("hyperliquid/ccxt.ts", "2.0")]
    [InlineData("hyperliquid/nktkas.ts", "0.5")]
    public async Task An_unmodified_client_loads_markets_and_places_watches_fills_edits_and_cancels(string script, string position)
    {
        await using var server = await SandboxServer.StartAsync(EmptyBooks, Cancellation);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        await ClientScript.RunAsync(script, server);

        var question = Node(new { type = "clearinghouseState", user = server.Hyperliquid.Accounts[0].Address });
        using var answer = await http.PostAsync(new Uri(server.Url, "/info"), new StringContent(question.ToText(), null, "application/json"), Cancellation);
        Assert.Equal([position], JsonNode.Parse(await answer.Content.ReadAsStringAsync(Cancellation)).At("assetPositions").Each("position.szi"));
    }

    [Fact]
    public async Task A_third_party_client_and_the_connector_agree_on_the_fills_between_them()
    {
        await ClientScript.RequireNodeAsync();
        await using var server = await SandboxServer.StartAsync(EmptyBooks, Cancellation);
        await using var connector = new Connector(new HyperliquidVenue(new() { Url = server.Hyperliquid.Url, PrivateKey = server.Hyperliquid.Accounts[0].PrivateKey }));

        var (ours, printed) = await Counterparty.TradeAsync(connector, "hyperliquid/counterparty.ts", server);

        var theirs = printed.OrderBy(fill => fill.Number("px")).ThenBy(fill => fill.Number("sz")).ToList();
        Assert.Equal(
            theirs.Select(fill => (fill.Number("px"), fill.Number("sz"), (long)fill.Number("time"), (bool)fill!["crossed"]!)),
            ours.Select(fill => (fill.Price, fill.Amount, fill.TradedAt.ToUnixTimeMilliseconds(), fill.Liquidity == Liquidity.Maker)));
        Assert.All(ours.Zip(theirs), pair => Assert.Contains(pair.Second.Text("tid"), pair.First.TradeId));
    }
}
