using Snippets;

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
    public async Task The_options_snippet_starts_a_sandbox_with_an_api_wallet() => Assert.Equal(1, await SandboxManual.ConfigureAsync());
}
