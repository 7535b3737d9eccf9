using System.Text.Json.Nodes;
using TradingConnectors.Sandbox.Dydx;

namespace TradingConnectors.Sandbox;

/// <summary>What a dYdX client needs to reach a <see cref="SandboxServer"/>.</summary>
public sealed class DydxSandbox
{
    private readonly DydxSide _side;

    internal DydxSandbox(Uri url, Uri grpcUrl, DydxSide side)
    {
        _side = side;
        GrpcUrl = grpcUrl;
        RpcUrl = url;
        IndexerUrl = url;
        IndexerWebSocketUrl = new($"ws://{url.Authority}{SocketDoor.Path}");
    }

    /// <summary>The chain id to sign for: <c>localdydxprotocol</c>.</summary>
    public string ChainId { get; } = ChainNode.ChainId;

    /// <summary>The node's gRPC address, which speaks HTTP/2 without TLS on a port of its own.</summary>
    public Uri GrpcUrl { get; }

    /// <summary>The node's CometBFT JSON-RPC address.</summary>
    public Uri RpcUrl { get; }

    /// <summary>The address under which the indexer's <c>/v4</c> routes are served.</summary>
    public Uri IndexerUrl { get; }

    /// <summary>The address of the indexer's stream.</summary>
    public Uri IndexerWebSocketUrl { get; }

    /// <summary>The accounts, in the order of <see cref="SandboxOptions.Accounts"/>.</summary>
    public IReadOnlyList<DydxAccount> Accounts => _side.Accounts;

    /// <summary>Cuts every open WebSocket without a closing handshake. Clients may connect again at once.</summary>
    public void DropSockets() => _side.Sockets.DropAll();

    /// <inheritdoc cref="DydxSide.Operate"/>
    internal void Operate(Action<ChainNode> work) => _side.Operate(work);

    internal JsonObject Describe() => new()
    {
        ["chainId"] = ChainId,
        ["grpcUrl"] = GrpcUrl.GetLeftPart(UriPartial.Authority),
        ["rpcUrl"] = RpcUrl.GetLeftPart(UriPartial.Authority),
        ["indexerUrl"] = IndexerUrl.GetLeftPart(UriPartial.Authority),
        ["indexerWsUrl"] = IndexerWebSocketUrl.ToString(),
        ["accounts"] = Accounts.ToJsonArray(account => account.Describe()),
    };
}
