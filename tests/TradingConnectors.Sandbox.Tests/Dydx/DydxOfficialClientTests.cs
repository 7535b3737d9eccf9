namespace TradingConnectors.Sandbox.Tests;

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
}
