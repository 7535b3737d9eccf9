using System.Globalization;
using Microsoft.Extensions.Options;
using TradingConnectors.Dydx;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Sqlite;
using TradingConnectors.Testing;
using static TradingConnectors.Hosting.Tests.Waiting;

namespace TradingConnectors.Hosting.Tests;

public sealed class ConfigurationTests
{
    [Fact]
    public async Task A_single_connector_resolves_plainly_with_its_limits_and_journal_in_any_culture()
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        using var folder = new TemporaryFolder();
        await using var rig = new HostRig(
            "'Main': { 'Local': {}, 'TradingPairs': ['ETH-USD'], 'Risk': { 'PairLimits': [{ 'TradingPair': 'ETH-USD', 'MaxOrderAmount': 0.5 }] } }",
            $"Connectors:Main:Sqlite:Path={folder.PathOf("bot.db")}");

        await rig.StartAsync();

        Assert.Same(rig.Connector, rig.Named("Main"));
        Assert.NotNull(rig.Connector.GetOrderBook("ETH-USD"));
        Assert.Equal(EndReason.OrderAmountLimit, (await rig.Connector.EndOfAsync(rig.Connector.Buy("ETH-USD", 0.6m, 2900))).EndReason);
        await UntilAsync(() => folder.Names.Contains("bot.db"));
        await rig.Log.UntilAsync("Ready to trade on local.");
    }

    [Fact]
    public async Task Several_connectors_resolve_by_key_in_any_letter_case()
    {
        await using var rig = new HostRig("'Maker': { 'Local': {} }, 'hedge': { 'Local': { 'Account': 'bob' }, 'Name': 'Desk 2' }", "CONNECTORS:MAKER:RISK:INITIALMODE=halted");

        await rig.StartAsync();

        Assert.Equal(("maker", TradingMode.Halted), (rig.Named("maker").Name, rig.Named("Maker").Risk.Mode));
        Assert.Equal(("Desk 2", true), (rig.Named("Hedge").Name, rig.Named("hedge").IsReady));
        Assert.Contains("ask for one by its key", Assert.Throws<InvalidOperationException>(() => rig.Connector).Message);
        Assert.StartsWith("Connectors has no connector 'makr', only hedge, ", Assert.Throws<InvalidOperationException>(() => rig.Named("makr")).Message);
    }

    [Fact]
    public async Task Every_kind_of_setting_reaches_the_options()
    {
        await using var rig = new HostRig("""
            'a': { 'D': { 'Network': 'local', 'AuthenticatorId': 7, 'IndexerLag': '00:00:00.5', 'BlockInterval': null, 'RateLimits': { 'StatefulOrdersPerBlock': 9 } } },
            'b': { 'D': { 'RateLimits': 'none', 'GrpcUrl': ' http://127.0.0.1:9 ' } },
            'c': { 'H': { 'BuilderDexes': ['xyz', 'abc'], 'SendOverWebSocket': true, 'RequestWeightPerMinute': 'None', 'CancelAllAfter': '1.00:00:00' }, 'TradingPairs': [] }
            """);
        var dydx = new List<DydxOptions>();
        var hyperliquid = new List<HyperliquidOptions>();
        rig.Parts.AddVenue<DydxOptions>("D", options => Keep(dydx, options)).AddVenue<HyperliquidOptions>("H", options => Keep(hyperliquid, options));

        await rig.StartAsync();

        Assert.Equal((DydxNetwork.Local, 7ul, 500, null), (dydx[0].Network, dydx[0].AuthenticatorId, dydx[0].IndexerLag.TotalMilliseconds, dydx[0].BlockInterval));
        Assert.Equivalent(new DydxRateLimits { StatefulOrdersPerBlock = 9 }, dydx[0].RateLimits);
        Assert.Equal((null, 9), (dydx[1].RateLimits, dydx[1].GrpcUrl!.Port));
        Assert.Equal(["xyz", "abc"], hyperliquid[0].BuilderDexes);
        Assert.Equal((true, null, TimeSpan.FromDays(1)), (hyperliquid[0].SendOverWebSocket, hyperliquid[0].RequestWeightPerMinute, hyperliquid[0].CancelAllAfter));

        Venues.Venue Keep<T>(List<T> list, T options)
        {
            list.Add(options);
            return rig.Exchange.Venue($"account{dydx.Count + hyperliquid.Count}");
        }
    }

    [Theory]
    [InlineData("Risk:MaxOrderNotionl=5", "Risk:MaxOrderNotionl is not a setting; there are MaxOpenOrders, MaxOrderNotional,")]
    [InlineData("Risks:MaxOpenOrders=5", "Risks is not a setting")]
    [InlineData("Risk:PairLimits:0:MaxPositon=5", "Risk:PairLimits:0:MaxPositon is not a setting")]
    [InlineData("Risk:PairLimits:ETH-USD:MaxPosition=5", "Risk:PairLimits:ETH-USD:TradingPair must name a pair.")]
    [InlineData("Risk:PairLimits:0=ETH-USD", "Risk:PairLimits:0 must be a section of settings")]
    [InlineData("Risk:MaxOrderNotional=", "Risk:MaxOrderNotional must be a number such as 2500 or 0.05, or none.")]
    [InlineData("Risk:MaxOrderNotional=1,5", "Risk:MaxOrderNotional must be a number")]
    [InlineData("Risk:MaxOrderNotional:ETH-USD=5", "Risk:MaxOrderNotional must be a number")]
    [InlineData("Risk:PriceBand=5", "Risk:PriceBand must be a fraction")]
    [InlineData("Risk:InitialMode=2", "Risk:InitialMode must be one of Active, ReduceOnly, Halted.")]
    [InlineData("Risk=5000", "Risk must be a section of settings")]
    [InlineData("Risk=none", "Risk must not be null.")]
    [InlineData("StopTimeout=30", "StopTimeout must be a duration such as 00:00:30")]
    [InlineData("StopTimeout=30:00:00", "StopTimeout must be a duration")]
    [InlineData("StopTimeout=02:00:00", "StopTimeout must be from 10 milliseconds to 1 hour.")]
    [InlineData("CancelOnStop=no", "CancelOnStop must be true or false.")]
    [InlineData("TradingPairs=BTC-USD,ETH-USD", "TradingPairs must be a list, whose first entry is Connectors:bot:TradingPairs:0.")]
    [InlineData("Journal=bot.db", "Journal is not a setting; there are Local, Dydx, Hyperliquid, Sqlite,")]
    [InlineData("Sqlite:MaxEvents=5", "Sqlite:Path is needed.")]
    [InlineData("Local:Acount=bob", "Local:Acount is not a setting; there are Account.")]
    [InlineData("ZeroMq:HighWaterMark=5", "ZeroMq:Address is needed")]
    [InlineData("Nats:Url=nats://127.0.0.1:9", "Nats: Publishing to NATS needs a journal")]
    public async Task A_wrong_setting_fails_the_start_and_its_path_is_named(string setting, string fault)
    {
        await using var rig = new HostRig("'bot': { 'Local': {} }", $"Connectors:bot:{setting}");

        var error = await Assert.ThrowsAsync<OptionsValidationException>(rig.StartAsync);

        Assert.StartsWith($"Connectors:bot:{fault}", Assert.Single(error.Failures));
    }

    [Theory]
    [InlineData("", "Connectors is missing from the configuration, or names no connector.")]
    [InlineData("'bot': { 'Local': {} }, 'bto': { 'Risk': { 'MaxOpenOrders': 5 } }", "Connectors:bto needs a venue: add a section Local or Dydx or Hyperliquid.")]
    [InlineData("'bot': { 'Local': {}, 'Dydx': {} }", "Connectors:bot has Dydx and Local, but a connector has one venue.")]
    [InlineData("'bot': { 'Hyperliquid': { 'Url': 'http://127.0.0.1:9' } }", "Connectors:bot:Hyperliquid:PrivateKey is missing: it needs 64 hexadecimal digits.")]
    [InlineData("'bot': { 'Local': {}, 'Sqlite': { 'Path': 'x', 'MaxEvents': 0 } }", "Connectors:bot:Sqlite:MaxEvents must be at least 1.")]
    [InlineData("'a': { 'Local': {}, 'MaxAttempts': 1.5 }, 'b': { 'Local': 'bob' }", "Connectors:a:MaxAttempts must be a whole number that fits 32 bits.; Connectors:b:Local must be a section of settings, not a single value.")]
    public async Task A_wrong_section_fails_the_start(string json, string message)
    {
        await using var rig = new HostRig(json);

        Assert.Equal(message, (await Assert.ThrowsAsync<OptionsValidationException>(rig.StartAsync)).Message);
    }

    [Fact]
    public async Task A_start_that_fails_frees_the_journals_that_it_had_opened()
    {
        using var folder = new TemporaryFolder();
        var path = folder.PathOf("bot.db");
        await using var rig = new HostRig("'a': { 'Local': {} }, 'b': { 'Local': {} }", $"Connectors:a:Sqlite:Path={path}", $"Connectors:b:Sqlite:Path={path}");

        Assert.Contains("in use by another connector", (await Assert.ThrowsAsync<JournalException>(rig.StartAsync)).Message);

        await using var next = new Connector(rig.Exchange.Venue("alice"), new ConnectorOptions { Journal = new SqliteJournal(path) });
        await next.StartAsync(Token);
        Assert.True(next.IsReady);
    }

    [Theory]
    [InlineData("a:b")]
    [InlineData("dydx")]
    public async Task A_part_cannot_take_a_key_that_means_something_else(string key)
    {
        await using var rig = new HostRig("");

        Assert.Throws<ArgumentException>(() => rig.Parts.AddVenue<object>(key, _ => rig.Exchange.Venue("alice")));
    }

    [Fact]
    public async Task A_part_keeps_its_key_when_a_setting_has_that_name()
    {
        await using var rig = new HostRig("'Main': { 'MaxAttempts': { 'Account': 'carol' } }");
        rig.Parts.AddVenue<HostRig.LocalOptions>("MaxAttempts", options => rig.Exchange.Venue(options.Account));
        rig.Exchange.SetBalance("carol", 123);

        await rig.StartAsync();

        Assert.Equal(123, rig.Connector.GetBalance("USDC").Total);
    }
}
