using System.Text.Json;
using ExampleHost;
using TradingConnectors;
using TradingConnectors.Sandbox;

namespace HedgedMaker;

/// <summary>Turns the command line into configuration: where to trade, with which keys, and where the journals are.</summary>
internal sealed class Exchanges : IAsyncDisposable
{
    private const string Maker = "Connectors:maker";
    private const string Hedge = "Connectors:hedge";

    private readonly Dictionary<string, string?> _configuration = [];
    private AccountAccess _access;
    private SandboxServer? _sandbox;
    private DirectoryInfo? _scratch;

    public async Task<IReadOnlyDictionary<string, string?>> OpenAsync(Settings settings, CancellationToken cancellationToken)
    {
        var isLive = settings.IsTestnet || settings.IsMainnet;
        var journal = settings.Journal ?? (isLive && !settings.IsPaper
            ? throw new ExampleException("--testnet and --mainnet need --journal FILE, so that a restart cannot double a hedge.")
            : Path.Combine((_scratch = Directory.CreateTempSubdirectory("hedged-maker-")).FullName, "journal.db"));
        _configuration[$"{Maker}:Sqlite:Path"] = journal;
        _configuration[$"{Hedge}:Sqlite:Path"] = $"{journal}.hedge";
        _configuration[$"{Maker}:TradingPairs:0"] = settings.Pair;
        _configuration[$"{Hedge}:TradingPairs:0"] = settings.Pair;
        _access = settings.Access;
        _configuration[$"{Maker}:Dydx:Access"] = _access.ToString();
        _configuration[$"{Hedge}:Hyperliquid:Access"] = _access.ToString();
        if (isLive)
        {
            UseNetwork(settings.IsMainnet ? "Mainnet" : "Testnet");
        }
        else
        {
            var url = settings.Sandbox ?? await StartSandboxAsync(settings, cancellationToken);
            await SandboxVenues.ReadAsync("dydx", url, UseDydx, cancellationToken);
            await SandboxVenues.ReadAsync("hyperliquid", url, UseHyperliquid, cancellationToken);
        }

        return _configuration;
    }

    public async ValueTask DisposeAsync()
    {
        await (_sandbox?.DisposeAsync() ?? ValueTask.CompletedTask);
        _scratch?.Delete(recursive: true);
    }

    private string? Secret(string name) => EnvironmentVenues.Secret(name, _access, $"Set {name}: both venues need their keys.");

    // A journal is of use only while its exchange remembers the same trades, so the sandbox is kept beside it.
    private async Task<Uri> StartSandboxAsync(Settings settings, CancellationToken cancellationToken)
    {
        var options = new SandboxOptions { StateFile = settings.Journal is { } journal ? $"{journal}.sandbox" : null };
        options.Seed = settings.Seed ?? options.Seed;
        _sandbox = await SandboxServer.StartAsync(options, cancellationToken);
        return _sandbox.Url;
    }

    private void UseNetwork(string network)
    {
        _configuration[$"{Maker}:Dydx:Network"] = network;
        _configuration[$"{Maker}:Dydx:Mnemonic"] = Secret(EnvironmentVenues.DydxMnemonic);
        _configuration[$"{Hedge}:Hyperliquid:Network"] = network;
        _configuration[$"{Hedge}:Hyperliquid:PrivateKey"] = Secret(EnvironmentVenues.HyperliquidKey);
        _configuration[$"{Hedge}:Hyperliquid:AccountAddress"] = _access == AccountAccess.Trading ? EnvironmentVenues.Variable(EnvironmentVenues.HyperliquidAccount) : null;
    }

    private Dictionary<string, string?> UseDydx(JsonElement info)
    {
        _configuration[$"{Maker}:Dydx:Network"] = "Local";
        _configuration[$"{Maker}:Dydx:GrpcUrl"] = SandboxVenues.Address(info, "grpcUrl").AbsoluteUri;
        _configuration[$"{Maker}:Dydx:IndexerUrl"] = SandboxVenues.Address(info, "indexerUrl").AbsoluteUri;
        _configuration[$"{Maker}:Dydx:IndexerWebSocketUrl"] = SandboxVenues.Address(info, "indexerWsUrl").AbsoluteUri;
        _configuration[$"{Maker}:Dydx:Mnemonic"] = SandboxVenues.Secret(info, "mnemonic", _access);
        return _configuration;
    }

    private Dictionary<string, string?> UseHyperliquid(JsonElement info)
    {
        _configuration[$"{Hedge}:Hyperliquid:Network"] = "Testnet";
        _configuration[$"{Hedge}:Hyperliquid:Url"] = SandboxVenues.Address(info, "url").AbsoluteUri;
        _configuration[$"{Hedge}:Hyperliquid:WebSocketUrl"] = SandboxVenues.Address(info, "wsUrl").AbsoluteUri;
        _configuration[$"{Hedge}:Hyperliquid:PrivateKey"] = SandboxVenues.Secret(info, "privateKey", _access);
        return _configuration;
    }
}
