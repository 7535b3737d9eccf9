namespace TradingConnectors.Dydx;

/// <summary>A chain's id, and where its node and indexer are.</summary>
internal sealed record Endpoints(string ChainId, Uri Node, Uri Indexer, Uri Socket)
{
    /// <exception cref="ArgumentException">An address is missing or of the wrong kind.</exception>
    public static Endpoints From(DydxOptions options)
    {
        var (chainId, publicNode, publicIndexer) = options.Network switch
        {
            DydxNetwork.Testnet => ("dydx-testnet-4", "https://test-dydx-grpc.kingnodes.com", "https://indexer.v4testnet.dydx.exchange"),
            DydxNetwork.Mainnet => ("dydx-mainnet-1", "https://dydx-ops-grpc.kingnodes.com", "https://indexer.dydx.trade"),
            DydxNetwork.Local => ("localdydxprotocol", null, null),
            _ => throw VenueSettings.Checks.Fault(nameof(options.Network), "must be Testnet, Mainnet or Local"),
        };
        var node = Choose(options.GrpcUrl, publicNode, nameof(options.GrpcUrl), "http");
        var indexer = WithoutVersion(Choose(options.IndexerUrl, publicIndexer, nameof(options.IndexerUrl), "http"));
        var socketUnderIndexer = $"ws{indexer.AbsoluteUri["http".Length..].TrimEnd('/')}/v4/ws";
        return new Endpoints(chainId, node, indexer, Choose(options.IndexerWebSocketUrl, socketUnderIndexer, nameof(options.IndexerWebSocketUrl), "ws"));
    }

    private static Uri Choose(Uri? given, string? fallback, string option, string scheme) =>
        VenueSettings.Checks.Url(given, option, scheme) ?? new Uri(fallback ?? throw VenueSettings.Checks.Fault(option, "is needed for the Local network"));

    // dYdX's documents give the indexer's address both with and without it.
    private static Uri WithoutVersion(Uri url)
    {
        var path = url.AbsolutePath.TrimEnd('/');
        return new UriBuilder(url) { Path = path.EndsWith("/v4", StringComparison.Ordinal) ? path[..^"/v4".Length] : path }.Uri;
    }
}
