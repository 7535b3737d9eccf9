using Microsoft.Extensions.Options;
using TradingConnectors.Sandbox;
using static TradingConnectors.Hosting.Tests.Waiting;

namespace TradingConnectors.Hosting.Tests;

public sealed class KeylessHyperliquidTests
{
    [Fact]
    public async Task The_configuration_can_ask_for_market_data_alone_or_for_an_account_to_watch()
    {
        await using var sandbox = await SandboxServer.StartAsync(new SandboxOptions { RateLimits = false }, Token);
        await using var rig = new HostRig($$"""
            'prices': { 'Hyperliquid': { 'Url': '{{sandbox.Hyperliquid.Url}}', 'Access': 'MarketDataOnly' } },
            'watch': { 'Hyperliquid': { 'Url': '{{sandbox.Hyperliquid.Url}}', 'Access': 'WatchOnly', 'AccountAddress': '{{sandbox.Hyperliquid.Accounts[0].Address}}' } }
            """);

        await rig.StartAsync();

        Assert.Equal(10, (await rig.Named("prices").MarketData.GetCandlesAsync("BTC-USD", TimeSpan.FromHours(1), 10, Token)).Count);
        Assert.Equal(1_000_000, (await rig.Named("watch").Account.GetSummaryAsync(Token)).Equity);
    }

    [Fact]
    public async Task Watching_without_an_address_names_the_missing_setting()
    {
        await using var rig = new HostRig("'bot': { 'Hyperliquid': { 'Url': 'http://127.0.0.1:9', 'Access': 'WatchOnly' } }");

        var error = await Assert.ThrowsAsync<OptionsValidationException>(rig.StartAsync);

        Assert.StartsWith("Connectors:bot:Hyperliquid:AccountAddress must name the account to watch", error.Message);
    }
}
