using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>Compares the stream's height with the node's, since an indexer that has fallen behind goes on sending as if nothing were wrong. Calls must not overlap.</summary>
/// <remarks>If only the stream is behind, it calls <paramref name="replaceSocket"/> with the cause, to get a fresh connection.</remarks>
internal sealed class LagWatch(VenueSettings settings, ChainClock clock, IndexerClient indexer, NodePool nodes, StreamStatus status, ILogger logger, Action<string> replaceSocket)
{
    // The first block after a halt is much later than the last, and reaches the node first.
    private const uint BlocksInFlight = 2;

    // If only the stream is behind, its frames may be just arriving, as after a pause of this process.
    private const int RoundsBeforeReplacing = 3;
    private const int RoundsBetweenReplacements = 15;

    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan IndexerPatience = TimeSpan.FromSeconds(2);

    private int _roundsBehind;

    /// <summary>The pause between comparisons, which leaves them an eighth of the node's allowance at most.</summary>
    public TimeSpan Pause => settings.CallsPerMinute(settings.Endpoints.Node) is { } calls && TimeSpan.FromMinutes(8) / calls is var pause && pause > ShortestPause
        ? pause
        : ShortestPause;

    public async Task ReadAndCompareAsync(CancellationToken cancellationToken)
    {
        try
        {
            await clock.ReadNodeAsync(NodeCall.Poll, cancellationToken).ConfigureAwait(false);
        }
        catch (NoRoomException)
        {
            // Orders need the node's calls more, and books are withdrawn by their age all the same.
        }
        catch (Exception) when (status.Lag is not null)
        {
            // An indexer that has caught up must not wait for a node that is down.
            NoteIfCaughtUp();
            throw;
        }

        await CompareAsync(cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Compares the stream with the last reading of the node.</summary>
    public async Task CompareAsync(CancellationToken cancellationToken)
    {
        NoteIfCaughtUp();
        var bound = settings.MaxIndexerDelay;
        if (status.IsSocketDown || clock is not { OnNode: { } node, Streamed: { } streamed } || DelayOf(streamed, node) <= bound)
        {
            _roundsBehind = 0;
            return;
        }

        _roundsBehind++;
        var isStreamAlone = await TryReadHeightAsync(cancellationToken).ConfigureAwait(false) is { } indexed && DelayOf(indexed, node) <= bound;
        streamed = clock.Streamed;
        if (DelayOf(streamed, node) <= bound || (isStreamAlone && _roundsBehind < RoundsBeforeReplacing))
        {
            return;
        }

        status.FellBehind(FormattableString.Invariant(
            $"dYdX's indexer is {node.Height - streamed.Height:N0} blocks, about {DelayOf(streamed, node).TotalSeconds:N0} s, behind the node at {nodes.Host}."));
        if (isStreamAlone && _roundsBehind % RoundsBetweenReplacements == RoundsBeforeReplacing)
        {
            replaceSocket("it has fallen behind the rest of the indexer");
        }
    }

    // Half the bound, so that an indexer right at it does not come and go.
    private void NoteIfCaughtUp()
    {
        if (clock is { OnNode: { } node, Streamed: { } streamed } && DelayOf(streamed, node) <= settings.MaxIndexerDelay / 2)
        {
            status.CaughtUp();
        }
    }

    private static TimeSpan DelayOf(ChainBlock indexed, ChainBlock node) => node.Height > (long)indexed.Height + BlocksInFlight ? node.Time - indexed.Time : TimeSpan.Zero;

    private async Task<ChainBlock?> TryReadHeightAsync(CancellationToken cancellationToken)
    {
        WireHeight? height = null;
        try
        {
            await TimeLimit.RunAsync(
                IndexerPatience,
                settings.TimeProvider,
                async token => height = await indexer.GetHeightAsync(RequestPriority.Inquiry, token).ConfigureAwait(false),
                cancellationToken).ConfigureAwait(false);
        }
        catch (Exception exception) when (exception is IOException or HttpRequestException or VenueSetupException)
        {
            logger.WillRetry("read the indexer's height", exception.Message);
        }

        return height is null ? null : new ChainBlock(height.Number, height.Time);
    }
}
