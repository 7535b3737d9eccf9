using System.Text;
using TradingConnectors.Local;
using TradingConnectors.Sandbox;

namespace TradingConnectors.Cli.Tests;

public class SandboxConfigTests
{
    [Fact]
    public void An_empty_object_gives_the_defaults()
    {
        var options = Read("{}");

        Assert.Equal(new SandboxOptions().Markets, options.Markets);
        Assert.Equal(new SandboxOptions().Accounts, options.Accounts);
    }

    [Fact]
    public void The_faults_are_a_profile_in_any_letter_case()
    {
        Assert.Equal(FaultProfile.Harsh, Read("""{"faults":"HARSH"}""").Faults);
        Assert.Contains("the choices are", Assert.Throws<CommandException>(() => Read("""{"faults":"wild"}""")).Message);
    }

    [Fact]
    public void Every_key_reaches_its_option_however_the_file_was_saved()
    {
        var options = Read(
            """
            // ours
            { "VERSION": 1,
              "Markets": [
                { "tradingPair": "btc-usd", "price": "65000.5" },
                { "tradingPair": "abc:kPEPE-USD", "price": 0.01, "sizeDecimals": 0, "maxLeverage": 3, "collateral": "USDT", "isolatedOnly": true },
              ],
              "accounts": [{ "balance": 1, "spotBalance": 2, "tradedVolume": 3e6, "apiWallets": 1, "subAccounts": 2, "vaults": 3 }],
              "hyperliquid": { "makerFeeRate": -0.0001, "takerFeeRate": 0.002, "spotMakerFeeRate": 0.003, "spotTakerFeeRate": 0.004, "requestAllowance": 5, "unifiedAccounts": true },
              "dYdX": { "makerFeeRate": -0.00011, "takerFeeRate": 0.005, "nodeCallsPerMinute": 250, "indexerLagMs": 1500 },
            }
            """.ReplaceLineEndings("\r\n"),
            Encoding.Unicode);

        Assert.Equal(
            [
                new() { TradingPair = "BTC-USD", Price = 65_000.5m, SizeDecimals = 5, MaxLeverage = 40 },
                new() { TradingPair = "abc:kPEPE-USD", Price = 0.01m, SizeDecimals = 0, MaxLeverage = 3, Collateral = "USDT", IsolatedOnly = true },
            ],
            options.Markets);
        Assert.Equal([new() { Balance = 1, SpotBalance = 2, TradedVolume = 3_000_000, ApiWallets = 1, SubAccounts = 2, Vaults = 3 }], options.Accounts);
        Assert.True(options.Hyperliquid is { MakerFeeRate: -0.0001m, TakerFeeRate: 0.002m, SpotMakerFeeRate: 0.003m, SpotTakerFeeRate: 0.004m, RequestAllowance: 5, UnifiedAccounts: true });
        Assert.True(options.Dydx is { MakerFeeRate: -0.00011m, TakerFeeRate: 0.005m, NodeCallsPerMinute: 250, IndexerLag.TotalSeconds: 1.5 });
    }

    [Theory]
    [InlineData("""{"market":[]}""", "1:2: at $.market, the key \"market\" is unknown; the nearest is \"markets\".")]
    [InlineData("""{"version":2}""", "at $.version, expected a whole number from 1 to 1")]
    [InlineData("""{"markets":[]}""", "1:12: at $.markets, markets must have from 1 to 100 entries.")]
    [InlineData("""{"markets":[{"tradingPair":"DOGE-USD"}]}""", "the key \"price\" is missing")]
    [InlineData("""{"markets":[{"tradingPair":"DOGE","price":1}]}""", "1:28: at $.markets[0].tradingPair, tradingPair must look like BTC-USD")]
    [InlineData("""{"markets":[{"tradingPair":"ETH-USD"},{"tradingPair":"eth-usd"}]}""", "at $.markets[1].tradingPair, tradingPair repeats ETH-USD.")]
    [InlineData("""{"markets":[{"tradingPair":"a:A-USD","price":1,"collateral":"X"},{"tradingPair":"a:B-USD","price":1}]}""", "at $.markets[1], collateral must be the same")]
    [InlineData("""{"accounts":[{},{"apiWallets":4}]}""", "at $.accounts[1].apiWallets, apiWallets must be from 0 to 3.")]
    [InlineData("""{"hyperliquid":{"takerFeeRate":-0.01}}""", "at $.hyperliquid.takerFeeRate, takerFeeRate must be from 0 to 0.1")]
    [InlineData("""{"dydx":{"takerFeeRate":0.0000001}}""", "at $.dydx.takerFeeRate, takerFeeRate must be from 0 to 0.1, with at most 6 decimals.")]
    [InlineData("""{"dydx":{"nodeCallsPerMinute":0}}""", "at $.dydx.nodeCallsPerMinute, nodeCallsPerMinute must be")]
    [InlineData("""{"dydx":{"indexerLagMs":-1}}""", "at $.dydx.indexerLagMs, expected a whole number from 0 to 600000")]
    [InlineData("""{"hyperliquid":{"unifiedAccounts":"yes"}}""", "at $.hyperliquid.unifiedAccounts, expected true or false")]
    public void A_fault_is_refused_at_its_place(string text, string words) => Assert.Contains(words, Assert.Throws<CommandException>(() => Read(text)).Message);

    private static SandboxOptions Read(string text, Encoding? encoding = null)
    {
        using var stream = new MemoryStream((encoding ?? Encoding.UTF8).GetBytes(text));
        return SandboxConfig.Read(InputFile.Read("sandbox.json", stream));
    }
}
