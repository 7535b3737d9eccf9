using System.Text.Json.Nodes;
using TradingConnectors.Dydx;
using TradingConnectors.Hyperliquid;

namespace TradingConnectors.Benchmarks.Servers;

/// <summary>Venues for the first account of a sandbox that has no rate limits.</summary>
internal sealed class SandboxVenues(string infoJson)
{
    /// <summary>A rate limit that no run reaches, so that the limiter still does its work for each order.</summary>
    public const int UnreachedLimit = 1_000_000_000;

    private readonly JsonNode _info = JsonNode.Parse(infoJson)!;

    public HyperliquidVenue Hyperliquid() => new(new()
    {
        Url = Url("hyperliquid", "url"),
        PrivateKey = Secret("hyperliquid", "privateKey"),
        RequestWeightPerMinute = UnreachedLimit,
    });

    public DydxVenue Dydx() => new(new()
    {
        Network = DydxNetwork.Local,
        GrpcUrl = Url("dydx", "grpcUrl"),
        IndexerUrl = Url("dydx", "indexerUrl"),
        IndexerWebSocketUrl = Url("dydx", "indexerWsUrl"),
        Mnemonic = Secret("dydx", "mnemonic"),
        RateLimits = new() { ShortTermMessagesPer5Blocks = UnreachedLimit, IndexerRequestsPer10Seconds = UnreachedLimit },
    });

    private Uri Url(string exchange, string name) => new((string)_info[exchange]![name]!);

    private string Secret(string exchange, string name) => (string)_info[exchange]!["accounts"]![0]![name]!;
}
