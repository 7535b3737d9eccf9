using Snippets;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Sandbox;

namespace TradingConnectors.Examples.Tests;

public class SandboxManualTests
{
    [Fact]
    public async Task The_first_snippet_fills_its_order()
    {
        var order = await SandboxManual.TradeAsync().WaitAsync(TimeSpan.FromMinutes(2), TestContext.Current.CancellationToken);

        Assert.Equal((OrderState.Filled, 0.5m), (order.State, order.ExecutedAmount));
    }

    [Fact]
    public async Task The_faults_snippet_fills_its_order_once()
    {
        await using var sandbox = await SandboxServer.StartAsync();
        await using var connector = new Connector(new HyperliquidVenue(new() { Url = sandbox.Hyperliquid.Url, PrivateKey = sandbox.Hyperliquid.Accounts[0].PrivateKey }));
        await connector.StartAsync(TestContext.Current.CancellationToken);

        var (order, fired) = await SandboxManual.BreakAsync(sandbox, connector).WaitAsync(TimeSpan.FromMinutes(2), TestContext.Current.CancellationToken);

        Assert.Equal((OrderState.Filled, 0.5m, 1), (order.State, order.ExecutedAmount, fired));
    }

    [Fact]
    public async Task The_options_snippet_starts_a_sandbox_with_an_api_wallet() => Assert.Equal(1, await SandboxManual.ConfigureAsync());
}
