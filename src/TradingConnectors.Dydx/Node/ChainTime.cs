namespace TradingConnectors.Dydx;

/// <summary>
/// Estimates the present on the chain's clock. A block's time, plus what has passed since it was first seen, is never ahead of
/// the present, so the latest such estimate counts, and a source that falls behind cannot move it back. It is thread-safe.
/// </summary>
internal sealed class ChainTime(TimeProvider time)
{
    // A block's time is that of the votes on the block before, so it trails a true clock by a second or two.
    private static readonly TimeSpan Agreement = TimeSpan.FromSeconds(5);

    // The local clock drifts, so it does not outrank the chain for good.
    private static readonly TimeSpan LongestDisagreement = TimeSpan.FromHours(1);

    private static readonly TimeSpan BestKeptFor = TimeSpan.FromMinutes(10);

    private volatile Sighting? _onNode;
    private volatile Sighting? _onStream;

    // The promptest of the recent blocks that were new by the local clock too. It shows the node and the indexer falling behind together.
    private volatile Sighting? _punctual;

    /// <summary>The local time until a block has been seen.</summary>
    public DateTimeOffset Now
    {
        get
        {
            var punctual = _punctual is { } last && time.GetElapsedTime(last.SeenAt) < LongestDisagreement ? last : null;
            return Later(Later(PresentBy(_onNode), PresentBy(_onStream)), PresentBy(punctual)) ?? time.GetUtcNow();
        }
    }

    public void NoteOnNode(ChainBlock block) => _onNode = Note(block, _onNode);

    public void NoteOnStream(ChainBlock block) => _onStream = Note(block, _onStream);

    private static DateTimeOffset? Later(DateTimeOffset? first, DateTimeOffset? second) => first is null || second > first ? second : first;

    private DateTimeOffset? PresentBy(Sighting? sighting) => sighting is null ? null : sighting.Block.Time + time.GetElapsedTime(sighting.SeenAt);

    private Sighting Note(ChainBlock block, Sighting? before)
    {
        if (block == before?.Block)
        {
            return before;
        }

        var sighting = new Sighting(block, time.GetTimestamp());
        var isBetter = _punctual is not { } kept || block.Time >= PresentBy(kept) || time.GetElapsedTime(kept.SeenAt) >= BestKeptFor;
        if (isBetter && (time.GetUtcNow() - block.Time).Duration() <= Agreement)
        {
            _punctual = sighting;
        }

        return sighting;
    }

    private sealed record Sighting(ChainBlock Block, long SeenAt);
}
