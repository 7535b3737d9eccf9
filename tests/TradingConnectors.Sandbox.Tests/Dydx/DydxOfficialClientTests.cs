using TradingConnectors.Dydx;
using TradingConnectors.Testing;

namespace TradingConnectors.Sandbox.Tests;

[Slow]
public class DydxOfficialClientTests
{
    // The client lets a short-term order live 20 blocks at most, which must be long enough for a busy machine.
    private static SandboxOptions EmptyBooks => new() { SimulatedMarket = false, BlockInterval = TimeSpan.FromSeconds(1) };

    [Fact]
    public async Task The_unmodified_client_connects_subscribes_and_places_and_cancels_every_kind_of_order()
    {
        await using var server = await SandboxServer.StartAsync(EmptyBooks, Cancellation);

        var position = await ClientScript.RunAsync("dydx/official.ts", server);

        Assert.Equal("2.5", position.Trim());
    }

    [Fact]
    public async Task The_unmodified_client_and_the_connector_agree_on_the_fills_between_them()
    {
        await ClientScript.RequireNodeAsync();
        await using var server = await SandboxServer.StartAsync(EmptyBooks, Cancellation);
        await using var connector = new Connector(new DydxVenue(new()
        {
            Network = DydxNetwork.Local,
            PrivateKey = server.Dydx.Accounts[0].PrivateKey,
            GrpcUrl = server.Dydx.GrpcUrl,
            IndexerUrl = server.Dydx.IndexerUrl,
            IndexerWebSocketUrl = server.Dydx.IndexerWebSocketUrl,
        }));

        var (ours, printed) = await Counterparty.TradeAsync(connector, "dydx/counterparty.ts", server);

        // The two fills of a trade have ids that derive from its event.
        var theirs = printed.OrderBy(fill => fill.Number("price")).ThenBy(fill => fill.Number("size")).Select(fill => (
            fill.Number("price"),
            fill.Number("size"),
            (DateTimeOffset)fill!["createdAt"]!,
            IndexerIds.Fill(fill.Text("eventId"), isTaker: fill.Text("liquidity") == "MAKER"),
            fill.Text("liquidity") == "TAKER"));
        Assert.Equal(theirs, ours.Select(fill => (fill.Price, fill.Amount, fill.TradedAt, fill.TradeId, fill.Liquidity == Liquidity.Maker)));
    }
}
