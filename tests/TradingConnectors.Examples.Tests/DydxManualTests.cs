using Microsoft.Extensions.Time.Testing;
using Snippets;
using TradingConnectors.Dydx;
using TradingConnectors.Sandbox;

namespace TradingConnectors.Examples.Tests;

public sealed class DydxManualTests
{
    [Fact]
    public async Task The_sandbox_snippet_reaches_a_funded_account()
    {
        await using var sandbox = await SandboxServer.StartAsync(new SandboxOptions { TimeProvider = new FakeTimeProvider() }, TestContext.Current.CancellationToken);
        var options = DydxManual.OptionsFor(sandbox);
        options.SubscribeTimeout = TimeSpan.FromMinutes(2);
        await using var connector = new Connector(new DydxVenue(options), new ConnectorOptions { AttemptTimeout = TimeSpan.FromMinutes(2) });

        await connector.StartAsync(TestContext.Current.CancellationToken);

        Assert.Equal(1_000_000, connector.GetBalance("USDC").Total);
    }
}
