using TradingConnectors.Sandbox;

namespace TradingConnectors.Cli;

/// <summary>What a person needs to connect to a sandbox that has just started.</summary>
internal static class SandboxBanner
{
    public static string Of(SandboxServer server, SandboxOptions options)
    {
        var url = server.Url.GetLeftPart(UriPartial.Authority);
        var hyperliquid = server.Hyperliquid;
        var dydx = server.Dydx;
        return $"""
            The sandbox is ready at {url}. Ctrl+C stops it.
            Markets: {string.Join(", ", options.Markets.Select(market => market.TradingPair))}
            Faults: {options.Faults.ToString().ToLowerInvariant()}

            Hyperliquid (sign for testnet)
              API      {url}
              Stream   {hyperliquid.WebSocketUrl}
              Account  {hyperliquid.Accounts[0].Address}
              Key      {hyperliquid.Accounts[0].PrivateKey}

            dYdX (chain id {dydx.ChainId})
              gRPC     {dydx.GrpcUrl.GetLeftPart(UriPartial.Authority)}
              RPC      {dydx.RpcUrl.GetLeftPart(UriPartial.Authority)}
              Indexer  {dydx.IndexerUrl.GetLeftPart(UriPartial.Authority)}
              Stream   {dydx.IndexerWebSocketUrl}
              Account  {dydx.Accounts[0].Address}
              Phrase   {dydx.Accounts[0].Mnemonic}

            Open {url} in a browser to watch the markets and switch faults.
            All accounts are at {url}/sandbox/info.
            Their keys are known to everyone: never send real funds to them.
            """;
    }
}
