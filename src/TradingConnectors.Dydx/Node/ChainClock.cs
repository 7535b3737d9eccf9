using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>The chain's height and time: read from the node, and moved on by the indexer's stream in between. It is thread-safe.</summary>
internal sealed class ChainClock(NodePool nodes, TimeProvider time, TimeSpan? blockInterval)
{
    /// <summary>A longer step means that blocks were missed, or that the node is behind the indexer.</summary>
    public const uint LongestStep = 5;

    private static readonly TimeSpan Freshness = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan NodeLagKept = TimeSpan.FromSeconds(10);

    private readonly Lock _gate = new();
    private readonly ChainTime _time = new(time);
    private volatile uint _height;
    private volatile uint _indexedHeight;
    private volatile ChainBlock? _streamed;
    private volatile NodeReading? _reading;
    private long? _confirmedAt;

    public IndexedBlocks Indexed { get; } = new();

    /// <summary>A height that has been committed.</summary>
    public uint Height => _height;

    /// <summary>The height that the indexer last stated; zero until it has.</summary>
    public uint IndexedHeight => _indexedHeight;

    /// <summary>The last block that the stream announced, which dates all else that it delivers.</summary>
    public ChainBlock? Streamed => _streamed;

    /// <summary>The node's latest block when it was last asked.</summary>
    public ChainBlock? OnNode => _reading?.Block;

    /// <summary>For bounds that must not be too low, because either the node or the indexer may be behind.</summary>
    public uint HighestKnown => Math.Max(Height, HighestIndexed);

    /// <summary>The blocks by which the node trailed the indexer when it was last asked; zero if that was long ago.</summary>
    public uint NodeLag => _reading is { } reading && time.GetElapsedTime(reading.ReadAt) < NodeLagKept ? reading.Lag : 0;

    /// <summary>The blocks that fit between the latest one known and the present. The chain has made them, unless it has halted.</summary>
    public uint UnseenBlocks => new[] { OnNode?.Time, Streamed?.Time }.Max() is { } latest ? (uint)Math.Clamp((Now - latest) / BlockInterval, 0, int.MaxValue) : 0;

    /// <inheritdoc cref="ChainTime.Now"/>
    public DateTimeOffset Now => _time.Now;

    /// <summary>The later of the chain's time and the local one, so that both have to be wrong before a true time seems to lie ahead.</summary>
    public DateTimeOffset Present => (Now, time.GetUtcNow()) is var (chain, local) && chain > local ? chain : local;

    /// <summary>Whether the heights are good enough to sign by.</summary>
    public bool IsFresh
    {
        get
        {
            lock (_gate)
            {
                return _confirmedAt is { } at && time.GetElapsedTime(at) < Freshness;
            }
        }
    }

    public TimeSpan BlockInterval => blockInterval ?? Indexed.Interval;

    private uint HighestIndexed => Math.Max(IndexedHeight, Streamed?.Height ?? 0);

    /// <summary>The blocks that a span takes, rounded up.</summary>
    public uint BlocksIn(TimeSpan span) => (uint)Math.Clamp(Math.Ceiling(span / BlockInterval), 1, int.MaxValue);

    /// <summary>False only if the chain is known to be short of the height.</summary>
    public bool MayHaveReached(uint height) => height <= HighestKnown || !IsFresh || NodeLag > LongestStep;

    public Task<uint> ReadNodeAsync(CancellationToken cancellationToken) => ReadNodeAsync(NodeCall.Inquiry, cancellationToken);

    /// <summary>The node's own height, by which it judges transactions. A node that is behind the indexer gives way to the next, if there is one.</summary>
    public async Task<uint> ReadNodeAsync(NodeCall call, CancellationToken cancellationToken)
    {
        for (var asked = 1; ; asked++)
        {
            // Blocks that come while the answer is on its way are no lag of the node's.
            var indexed = HighestIndexed;
            var (node, block) = await nodes.ReadAsync(call, async node => (node, await node.GetHeightAsync(cancellationToken).ConfigureAwait(false)), cancellationToken).ConfigureAwait(false);
            var lag = indexed > block.Height ? indexed - block.Height : 0;
            if (lag > LongestStep && asked < nodes.Count)
            {
                nodes.Leave(node, FormattableString.Invariant($"The node at {node.Host} is {lag:N0} blocks behind the indexer."));
                continue;
            }

            lock (_gate)
            {
                _reading = new NodeReading(block, lag, time.GetTimestamp());
                _time.NoteOnNode(block);
                MoveTo(block.Height);
            }

            return block.Height;
        }
    }

    /// <summary>Waits a part of a block, and reads the node's height again.</summary>
    public async Task<uint> PollNodeAsync(NodeCall call, CancellationToken cancellationToken)
    {
        await Task.Delay(TimeSpan.FromMilliseconds(Math.Clamp(BlockInterval.TotalMilliseconds / 3, 20, 250)), time, cancellationToken).ConfigureAwait(false);
        return await ReadNodeAsync(call, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Takes a height from the stream, and says whether it is another than the last.</summary>
    public bool NoteStreamed(WireHeight height)
    {
        var block = new ChainBlock(height.Number, height.Time);
        if (block == _streamed || !Plausible.IsTime(block.Time, Present))
        {
            return false;
        }

        _streamed = block;
        _time.NoteOnStream(block);
        NoteIndexed(height);
        return true;
    }

    public void NoteIndexed(WireHeight block)
    {
        if (!Plausible.IsTime(block.Time, Present))
        {
            return;
        }

        var height = block.Number;
        _indexedHeight = height;
        Indexed.Add(height, block.Time);
        lock (_gate)
        {
            if (height > _height + LongestStep)
            {
                _confirmedAt = null;
            }
            else if (height > _height)
            {
                MoveTo(height);
            }
        }
    }

    private void MoveTo(uint height)
    {
        _confirmedAt = time.GetTimestamp();
        _height = height;
    }

    private sealed record NodeReading(ChainBlock Block, uint Lag, long ReadAt);
}
