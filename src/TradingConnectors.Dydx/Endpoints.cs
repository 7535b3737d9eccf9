namespace TradingConnectors.Dydx;

/// <summary>A chain's id, and where its node and indexer are.</summary>
internal sealed record Endpoints(string ChainId, Uri Node, Uri Indexer, Uri Socket)
{
    private const string TestnetNode = "https://test-dydx-grpc.kingnodes.com";
    private const string MainnetNode = "https://dydx-ops-grpc.kingnodes.com";
    private const int MaxFallbacks = 8;

    /// <summary>Every node in order of preference, starting with <see cref="Node"/>.</summary>
    public IReadOnlyList<Uri> Nodes { get; private init; } = [Node];

    public static bool IsPublicNode(Uri node) => node == new Uri(TestnetNode) || node == new Uri(MainnetNode);

    /// <exception cref="ArgumentException">An address is missing or of the wrong kind.</exception>
    public static Endpoints From(DydxOptions options)
    {
        var (chainId, publicNode, publicIndexer) = options.Network switch
        {
            DydxNetwork.Testnet => ("dydx-testnet-4", TestnetNode, "https://indexer.v4testnet.dydx.exchange"),
            DydxNetwork.Mainnet => ("dydx-mainnet-1", MainnetNode, "https://indexer.dydx.trade"),
            DydxNetwork.Local => ("localdydxprotocol", null, null),
            _ => throw VenueSettings.Checks.Fault(nameof(options.Network), "must be Testnet, Mainnet or Local"),
        };
        var node = Choose(options.GrpcUrl, publicNode, nameof(options.GrpcUrl), "http");
        var indexer = WithoutVersion(Choose(options.IndexerUrl, publicIndexer, nameof(options.IndexerUrl), "http"));
        var socketUnderIndexer = $"ws{indexer.AbsoluteUri["http".Length..].TrimEnd('/')}/v4/ws";
        return new Endpoints(chainId, node, indexer, Choose(options.IndexerWebSocketUrl, socketUnderIndexer, nameof(options.IndexerWebSocketUrl), "ws"))
        {
            Nodes = [.. Fallbacks(options.FallbackGrpcUrls).Prepend(node).Distinct()],
        };
    }

    private static IEnumerable<Uri> Fallbacks(IList<Uri>? urls)
    {
        const string Option = nameof(DydxOptions.FallbackGrpcUrls);
        VenueSettings.Checks.Require(urls is { Count: <= MaxFallbacks } && urls.All(url => url is not null), Option, "must be a list of up to 8 addresses");
        return urls!.Select(url => VenueSettings.Checks.Url(url, Option, "http")!);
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
