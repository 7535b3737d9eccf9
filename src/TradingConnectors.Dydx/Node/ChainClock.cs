using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>The chain's height and time: read from the node, and moved on by the indexer's stream in between. It is thread-safe.</summary>
internal sealed class ChainClock(NodeClient node, TimeProvider time, TimeSpan? blockInterval)
{
    // A longer step means that blocks were missed, or that the node is behind the indexer. Either way the node decides.
    private const uint LongestStep = 5;

    private static readonly TimeSpan Freshness = TimeSpan.FromSeconds(2);

    private readonly Lock _gate = new();
    private uint _height;
    private volatile uint _indexedHeight;
    private DateTimeOffset _blockTime;
    private long _reachedAt = time.GetTimestamp();
    private long? _confirmedAt;

    public IndexedBlocks Indexed { get; } = new();

    /// <summary>A height that has been committed.</summary>
    public uint Height => Volatile.Read(ref _height);

    /// <summary>The height that the indexer last stated; zero until it has.</summary>
    public uint IndexedHeight => _indexedHeight;

    /// <summary>For bounds that must not be too low, because either the node or the indexer may be behind.</summary>
    public uint HighestKnown => Math.Max(Height, IndexedHeight);

    /// <summary>The time of the block at <see cref="Height"/>, which stands still with the chain.</summary>
    public DateTimeOffset BlockTime
    {
        get
        {
            lock (_gate)
            {
                return _blockTime;
            }
        }
    }

    /// <summary>The last block's time, and what has passed since.</summary>
    public DateTimeOffset Now
    {
        get
        {
            lock (_gate)
            {
                return _blockTime + time.GetElapsedTime(_reachedAt);
            }
        }
    }

    /// <summary>The later of the chain's time and the local one, so that both have to be wrong before a true time seems to lie ahead.</summary>
    public DateTimeOffset Present => (Now, time.GetUtcNow()) is var (chain, local) && chain > local ? chain : local;

    /// <summary>Whether <see cref="Height"/> is good enough to sign by.</summary>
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

    /// <summary>The blocks that a span takes, rounded up.</summary>
    public uint BlocksIn(TimeSpan span) => (uint)Math.Clamp(Math.Ceiling(span / BlockInterval), 1, int.MaxValue);

    /// <summary>False only if the chain is known to be short of the height.</summary>
    public bool MayHaveReached(uint height) => height <= Height || !IsFresh;

    public ValueTask<uint> FreshHeightAsync(CancellationToken cancellationToken) => IsFresh ? new(Height) : new(ReadNodeAsync(cancellationToken));

    /// <summary>The node's own height, by which it judges transactions.</summary>
    public async Task<uint> ReadNodeAsync(CancellationToken cancellationToken)
    {
        var header = await node.GetLatestBlockAsync(cancellationToken).ConfigureAwait(false);
        lock (_gate)
        {
            MoveTo((uint)header.Height, header.Time.ToDateTimeOffset());
        }

        return (uint)header.Height;
    }

    /// <summary>Waits a part of a block, and reads the node's height again.</summary>
    public async Task<uint> PollNodeAsync(CancellationToken cancellationToken)
    {
        await Task.Delay(TimeSpan.FromMilliseconds(Math.Clamp(BlockInterval.TotalMilliseconds / 3, 20, 250)), time, cancellationToken).ConfigureAwait(false);
        return await ReadNodeAsync(cancellationToken).ConfigureAwait(false);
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
                MoveTo(height, block.Time);
            }
        }
    }

    private void MoveTo(uint height, DateTimeOffset blockTime)
    {
        _confirmedAt = time.GetTimestamp();
        if (height != _height || _blockTime == default)
        {
            _reachedAt = _confirmedAt.Value;
            _blockTime = blockTime;
            Volatile.Write(ref _height, height);
        }
    }
}
