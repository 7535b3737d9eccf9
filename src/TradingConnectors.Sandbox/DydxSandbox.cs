using System.Text.Json.Nodes;
using TradingConnectors.Sandbox.Dydx;

namespace TradingConnectors.Sandbox;

/// <summary>What a dYdX client needs to reach a <see cref="SandboxServer"/>, and what a test can change there while it runs.</summary>
public sealed class DydxSandbox
{
    private readonly DydxSide _side;

    internal DydxSandbox(Uri url, Uri grpcUrl, DydxSide side)
    {
        _side = side;
        GrpcUrl = grpcUrl;
        RpcUrl = url;
        IndexerUrl = url;
        IndexerWebSocketUrl = new($"ws://{url.Authority}{SocketEndpoint.Path}");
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

    /// <summary>Sets a pair's oracle price on dYdX alone. A block is made for it, and the fills that it sets off are committed in the next.</summary>
    /// <exception cref="ArgumentException">The pair is not listed, or the price is out of range.</exception>
    public void SetPrice(string tradingPair, decimal price)
    {
        ArgumentNullException.ThrowIfNull(tradingPair);
        _side.Controls.SetPrice(tradingPair, price);
    }

    /// <summary>Fixes the rate that a pair's positions are charged each hour, in steps of 0.000000125. Null has it computed from the book again.</summary>
    /// <exception cref="ArgumentException">The pair is not listed, or the rate is beyond 0.04 either way.</exception>
    public void SetFundingRate(string tradingPair, decimal? hourlyRate)
    {
        ArgumentNullException.ThrowIfNull(tradingPair);
        _side.Controls.SetFundingRate(tradingPair, hourlyRate);
    }

    /// <summary>Lists a perpetual on dYdX alone, in a block that is made for it.</summary>
    /// <exception cref="ArgumentException">The market is not valid, is spot or on a builder's dex, or has been listed before.</exception>
    public void ListMarket(SandboxMarket market)
    {
        ArgumentNullException.ThrowIfNull(market);
        _side.Controls.List(market);
    }

    /// <summary>Puts a market into final settlement: its orders are removed, and its positions closed at the oracle price. Two blocks are made for it.</summary>
    /// <exception cref="ArgumentException">The pair is not listed.</exception>
    public void DelistMarket(string tradingPair)
    {
        ArgumentNullException.ThrowIfNull(tradingPair);
        _side.Controls.Delist(tradingPair);
    }

    /// <summary>
    /// Has the indexer's routes and stream show everything this long after it happened on the chain. A longer lag stalls the
    /// indexer for the difference, and a shorter one has it catch up at once.
    /// </summary>
    /// <exception cref="ArgumentException">The lag is negative or over 10 minutes.</exception>
    public void SetIndexerLag(TimeSpan lag) => _side.Controls.SetIndexerLag(lag);

    /// <summary>
    /// Puts the node this many blocks behind the chain, at once. It answers queries and judges expiries by its own height, so it
    /// admits orders that have expired on the chain, and those never show.
    /// </summary>
    /// <exception cref="ArgumentException">The lag is negative or over 1,000 blocks.</exception>
    public void SetNodeLag(int blocks) => _side.Controls.SetNodeLag(blocks);

    /// <summary>Has the indexer answer the routes about an account with HTTP 403 and the code <c>GEOBLOCKED</c>, or serve them again.</summary>
    public void SetGeoBlocked(bool isBlocked) => _side.Controls.SetGeoBlocked(isBlocked);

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
