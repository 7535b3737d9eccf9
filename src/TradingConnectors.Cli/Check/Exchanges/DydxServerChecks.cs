using System.Globalization;
using System.Net.Http.Headers;
using TradingConnectors.Dydx;

namespace TradingConnectors.Cli;

/// <summary>Whether dYdX's node and indexer answer, and how far each trails the other.</summary>
internal sealed class DydxServerChecks(NodeClient node, JsonApi indexer, Endpoints endpoints)
{
    public const string AdviceOnNode = "Try another node: set DYDX_GRPC_URL here, and DydxOptions.GrpcUrl in your bot.";

    // An immediate order lives for about nine blocks from the height that it is signed at.
    private const long MostBlocksBehind = 8;

    private static readonly TimeSpan LongestBlockAge = TimeSpan.FromSeconds(30);

    public async Task<Finding> CheckNodeAsync(CancellationToken token)
    {
        var finding = await ServerChecks.MeasureLatencyAsync(node.Host, node.GetHeightAsync, AdviceOnNode, token);
        var chain = (await node.GetLatestBlockAsync(token)).ChainId;
        return chain == endpoints.ChainId
            ? finding
            : Finding.Fail($"The node at {node.Host} is on the chain {UserText.Quote(chain)}, and not on {endpoints.ChainId}.", "Choose the other network, or correct DYDX_GRPC_URL.");
    }

    public Task<Finding> CheckIndexerAsync(CancellationToken token) =>
        ServerChecks.MeasureLatencyAsync(indexer.Host, ReadIndexerAsync, "Books and fills will be late: run the bot nearer to the indexer.", token);

    public Task<Finding> CheckClockAsync(CancellationToken token) => ServerChecks.CompareClocksAsync(ReadTimeAsync, token);

    public async Task<Finding> CheckAllowanceAsync(CancellationToken token)
    {
        var own = new DydxRateLimits();
        var orders = $"The connector keeps to {own.StatefulOrdersPer100Blocks} long-term and conditional orders in 100 blocks.";
        var (_, headers) = await indexer.GetWithHeadersAsync("v4/height", token);
        if (Number(headers, "RateLimit-Limit") is not { } limit || Number(headers, "RateLimit-Remaining") is not { } left)
        {
            return Finding.Pass($"The indexer states no limit on requests. {orders}");
        }

        return Finding.Grade(
            limit - left,
            warnAbove: limit / 2,
            failAbove: limit * 9 / 10,
            $"This IP address has {Figures.Number(left)} of its {Figures.Count(limit, "request")} to the indexer left in this period. {orders}",
            "Another program is using up the indexer's limit: stop it, or run the bot from another IP address.");
    }

    // In each of these two, the one that is judged is read second, so the time between the reads cannot count against it.
    public async Task<Finding> CheckNodeLagAsync(CancellationToken token)
    {
        var now = await ReadTimeAsync(token);
        var indexed = await ReadIndexerAsync(token);
        var latest = await node.GetHeightAsync(token);
        var behind = Math.Max(0, indexed.Height - latest.Height);
        if (behind <= MostBlocksBehind && now - latest.Time > LongestBlockAge)
        {
            return Finding.Fail($"The node's latest block is {Figures.Duration(now - latest.Time)} old, and the indexer is no further.", $"The chain may have halted: see its status page. {AdviceOnNode}");
        }

        var fact = $"The node is at block {Figures.Number(latest.Height)}, {(behind == 0 ? "not" : Figures.Count(behind, "block"))} behind the indexer.";
        return Finding.Grade(behind, warnAbove: 2, MostBlocksBehind, fact, $"Short-term orders sent through it may have expired before they reach the chain. {AdviceOnNode}");
    }

    public async Task<Finding> CheckIndexerLagAsync(CancellationToken token)
    {
        var latest = await node.GetHeightAsync(token);
        var indexed = await ReadIndexerAsync(token);
        var behind = Math.Max(0, latest.Height - indexed.Height);
        var lag = behind == 0 ? TimeSpan.Zero : latest.Time - indexed.Time;
        return Finding.Grade(
            lag,
            TimeSpan.FromSeconds(3),
            TimeSpan.FromSeconds(10),
            $"The indexer is at block {Figures.Number(indexed.Height)}, {(behind == 0 ? "not" : $"{Figures.Count(behind, "block")} or {Figures.Duration(lag)}")} behind the node.",
            "Books, prices and fills are that old, and past 10 seconds the connector stops trading: wait, or set DYDX_INDEXER_URL to another indexer.");
    }

    private static long? Number(HttpResponseHeaders headers, string name) =>
        headers.NonValidated.TryGetValues(name, out var values) && uint.TryParse(values.ToString(), CultureInfo.InvariantCulture, out var number) ? number : null;

    private async Task<DateTimeOffset> ReadTimeAsync(CancellationToken token) => (await indexer.GetAsync("v4/time", token)).IsoTime("iso");

    private async Task<(long Height, DateTimeOffset Time)> ReadIndexerAsync(CancellationToken token)
    {
        var block = await indexer.GetAsync("v4/height", token);
        return ((long)block.Figure("height"), block.IsoTime("time"));
    }
}
