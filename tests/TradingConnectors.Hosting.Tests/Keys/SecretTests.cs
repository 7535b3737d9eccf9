using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Options;
using TradingConnectors.Dydx;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Sandbox;
using TradingConnectors.Testing;
using static TradingConnectors.Hosting.Tests.Waiting;

namespace TradingConnectors.Hosting.Tests;

/// <summary>No key or phrase reaches a log, an exception, a printout or the journal.</summary>
public sealed class SecretTests : IDisposable
{
    private const string Key = "0x7fc4f1a2b39d8e7f60514233241506f7e8d9cabbac9d8e7f6051423324150617";
    private const string Planted = "5eed0123456789abcdef5eed0123456789abcdef";
    private const string Eleven = "legal winner thank year wave sausage worth useful legal winner thank";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("Hyperliquid:PrivateKey")]
    [InlineData("Dydx:Mnemonic")]
    [InlineData("Dydx:PrivateKey")]
    public async Task Trading_through_refusals_and_an_exchange_that_dies_leaks_nothing(string setting)
    {
        await using var sandbox = await StartSandboxAsync();
        var (hyperliquid, dydx) = (sandbox.Hyperliquid.Accounts[0], sandbox.Dydx.Accounts[0]);
        var secret = setting switch { "Dydx:Mnemonic" => dydx.Mnemonic, "Dydx:PrivateKey" => dydx.PrivateKey, _ => hyperliquid.PrivateKey };
        await using var rig = Rig(sandbox, setting, $" \"{secret.ToUpperInvariant()}\"\n");
        await rig.StartAsync();
        var connector = rig.Connector;

        var filled = await connector.EndOfAsync(connector.Place(new OrderRequest { TradingPair = "ETH-USD", Side = Side.Buy, Amount = 0.1m, Price = 3100, Tag = Planted }));
        var refused = await connector.EndOfAsync(connector.Buy("BTC-USD", 5000, 61_000));
        sandbox.Hyperliquid.DropSockets();
        sandbox.Dydx.DropSockets();
        await rig.Log.UntilAsync("is lost");
        await sandbox.DisposeAsync();
        var lost = connector.Place(new OrderRequest { TradingPair = "ETH-USD", Side = Side.Sell, Amount = 0.1m, Price = 2900, Type = OrderType.ImmediateOrCancel, ReduceOnly = true });
        await UntilAsync(() => connector.GetOrder(lost) is { IsUnconfirmed: true } or { IsDone: true });

        var health = await rig.Host.Services.GetRequiredService<HealthCheckService>().CheckHealthAsync(Token);
        var printed = Printouts.Of(connector, connector.Health, filled, refused, hyperliquid, dydx) + health.Entries["connectors"].Description;
        var (file, log) = (ReadJournal("bot.db"), ReadJournal("bot.db-wal"));
        await rig.StopAsync();

        Assert.Equal((OrderState.Filled, EndReason.InsufficientFunds), (filled.State, refused.EndReason));
        Assert.Contains("the key of ", printed);
        var search = new SecretSearch(hyperliquid.PrivateKey, dydx.PrivateKey, dydx.Mnemonic);
        Assert.Empty(search.In(file));
        Assert.All([log, ReadJournal("bot.db"), System.Text.Encoding.UTF8.GetBytes(rig.Log.Text), System.Text.Encoding.UTF8.GetBytes(printed)], evidence =>
        {
            Assert.Empty(search.In(evidence));
            Assert.Equal(["hex"], new SecretSearch(Planted).In(evidence));
        });
    }

    [Theory]
    [InlineData("Hyperliquid:PrivateKey", Key)]
    [InlineData("Dydx:PrivateKey", Key)]
    [InlineData("Dydx:Mnemonic", $"{Eleven} yellow")]
    public async Task A_key_that_the_exchange_does_not_know_and_an_exchange_that_is_away_leak_nothing(string setting, string secret)
    {
        await using var sandbox = await StartSandboxAsync();
        await using var unknown = Rig(sandbox, setting, secret);
        await using var away = Rig(sandbox, setting, secret);

        var refusal = await Record.ExceptionAsync(async () =>
        {
            await unknown.StartAsync();
            var order = await unknown.Connector.EndOfAsync(unknown.Connector.Buy("ETH-USD", 0.1m, 2900));
            Assert.Equal(OrderState.Failed, order.State);
        });
        await unknown.StopAsync();
        await sandbox.DisposeAsync();
        var outage = await Assert.ThrowsAsync<ConnectorException>(away.StartAsync);

        Assert.True(refusal is null or ConnectorException, $"{refusal}");
        Assert.Empty(new SecretSearch(secret).In($"{refusal} {outage} {unknown.Log.Text} {away.Log.Text} {Printouts.Of(unknown.Connector, away.Connector)}"));
    }

    [Theory]
    [InlineData("Hyperliquid:PrivateKey", $"{Key}0")]
    [InlineData("Hyperliquid:PrivateKey", $"{Eleven} yellow")]
    [InlineData("Dydx:PrivateKey", "0x7fc4f1a2b39d8e7f60514233241506f7e8d9cabbac9d8e7f605142332415061g")]
    [InlineData("Dydx:Mnemonic", Eleven)]
    [InlineData("Dydx:Mnemonic", $"{Eleven} yelow")]
    [InlineData("Dydx:Mnemonic", $"{Eleven} legal")]
    [InlineData("Dydx:Mnemonic", Key)]
    public async Task A_wrong_key_is_named_and_not_echoed_with_a_host_or_without(string setting, string secret)
    {
        await using var rig = Rig(null, setting, secret);

        var hosted = await Assert.ThrowsAsync<OptionsValidationException>(rig.StartAsync);
        var plain = Assert.Throws<ArgumentException>(object? () => setting switch
        {
            "Dydx:Mnemonic" => new DydxVenue(new() { Mnemonic = secret }),
            "Dydx:PrivateKey" => new DydxVenue(new() { PrivateKey = secret }),
            _ => new HyperliquidVenue(new() { PrivateKey = secret }),
        });

        Assert.Contains($"Connectors:bot:{setting}", hosted.Message);
        Assert.Contains(setting.Replace(":", "Options.", StringComparison.Ordinal), plain.Message);
        var printed = Printouts.Of(new DydxOptions { Mnemonic = secret, PrivateKey = secret }, new HyperliquidOptions { PrivateKey = secret });
        Assert.Empty(new SecretSearch(secret).In($"{hosted} {plain} {rig.Log.Text} {printed}"));
        Assert.DoesNotContain("yelow", $"{hosted} {plain}");
    }

    [Theory]
    [InlineData("Hyperliquid:PrivatKey", Key)]
    [InlineData("Hyperliquid:Network", Key)]
    [InlineData("Hyperliquid:AccountAddress", Key)]
    [InlineData("Hyperliquid:WebSocketUrl", Key)]
    [InlineData("Dydx:AuthenticatorId", Key)]
    [InlineData("Dydx:AccountAddress", Key)]
    [InlineData("Dydx:RateLimits", Key)]
    [InlineData($"Dydx:{Key}", "")]
    public async Task A_key_in_the_wrong_place_is_not_echoed(string setting, string value)
    {
        await using var rig = Rig(null, setting, value, $"Connectors:bot:{setting.Split(':')[0]}:PrivateKey={Key}");

        var error = await Assert.ThrowsAsync<OptionsValidationException>(rig.StartAsync);

        Assert.Empty(new SecretSearch(Key).In($"{error} {rig.Log.Text}"));
    }

    private static Task<SandboxServer> StartSandboxAsync() =>
        SandboxServer.StartAsync(new SandboxOptions { BlockInterval = TimeSpan.FromMilliseconds(200), RateLimits = false }, Token);

    private HostRig Rig(SandboxServer? sandbox, string setting, string value, params string[] more)
    {
        var nowhere = new Uri($"http://127.0.0.1:{Ports.Free()}");
        var venue = setting.StartsWith("Dydx", StringComparison.Ordinal)
            ? $"'Dydx': {{ 'Network': 'Local', 'GrpcUrl': '{sandbox?.Dydx.GrpcUrl ?? nowhere}', 'IndexerUrl': '{sandbox?.Dydx.IndexerUrl ?? nowhere}' }}"
            : $"'Hyperliquid': {{ 'Url': '{sandbox?.Hyperliquid.Url ?? nowhere}' }}";
        return new HostRig(
            $"'bot': {{ {venue}, 'StopTimeout': '00:00:00.1', 'RetryDelay': '00:00:00.01' }}",
            [$"Connectors:bot:Sqlite:Path={_folder.PathOf("bot.db")}", $"Connectors:bot:{setting}={value}", .. more]);
    }

    private byte[] ReadJournal(string name)
    {
        using var file = new FileStream(_folder.PathOf(name), FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var copy = new MemoryStream();
        file.CopyTo(copy);
        return copy.ToArray();
    }
}
