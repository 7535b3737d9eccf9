using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>
/// A node, its indexer and the indexer's subscribers, behind one lock. What the node does in <see cref="Run{T}"/> is in
/// <see cref="Tables"/> before the lock is left, and is published once the indexer's lag has passed. None of these may be touched outside it.
/// </summary>
internal sealed class Network : IAsyncDisposable
{
    private static readonly TimeSpan BatchInterval = TimeSpan.FromMilliseconds(250);

    private readonly Lock _gate = new();
    private readonly TimeProvider _clock;
    private readonly Projection _projection;
    private readonly ITimer _batchTimer;
    private readonly ITimer _indexTimer;
    private long? _indexTimerDue;
    private IncludedTransaction? _newestTransaction;

    public Network(ChainNode node, IndexerTables tables, TimeProvider clock, FaultPlan faults)
    {
        Node = node;
        Tables = tables;
        Subscribers = new(faults);
        List<string> addresses = [.. node.Accounts.All.Select(account => account.Address)];
        Indexer = new(tables, addresses);
        Faults = new(faults, node, tables, Indexer, () => Now);
        node.Interference = Faults.Interfere;
        node.OwnHeight = () => Faults.NodeView.Latest.Height;
        _clock = clock;
        _projection = new(tables, addresses);
        _batchTimer = clock.CreateTimer(_ => Run(Subscribers.FlushBatches), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        _indexTimer = clock.CreateTimer(_ => Run(() => _indexTimerDue = null), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        Propagate();
        _projection.RefreshStatistics();
        tables.Updates.Clear();
    }

    /// <summary>Raised inside the lock when a block has held a client's transaction or fill, before any client can hear of it.</summary>
    public event Action? Committed;

    public ChainNode Node { get; }

    /// <summary>In step with the node, for the page and the state file. Clients see those of <see cref="Indexer"/>.</summary>
    public IndexerTables Tables { get; }

    public TrailingIndexer Indexer { get; }

    public SubscriberList Subscribers { get; }

    public ChainFaults Faults { get; }

    /// <summary>When the current work began, in Unix milliseconds. It never runs backwards.</summary>
    public long Now { get; private set; }

    /// <summary>For work that changes nothing, and that must not touch the clock.</summary>
    public T Read<T>(Func<T> read)
    {
        lock (_gate)
        {
            return read();
        }
    }

    /// <summary>Runs a client's request to the node.</summary>
    public T AskNode<T>(Func<T> request) => Run(() =>
    {
        Faults.BeforeNodeRequest();
        return request();
    });

    public void Run(Action work) => Run(() =>
    {
        work();
        return true;
    });

    public T Run<T>(Func<T> work)
    {
        // The clock is used outside the lock: a fake one may make blocks when it is read, or when a timer is set.
        var now = _clock.GetUtcNow().ToUnixTimeMilliseconds();
        T result;
        bool hasBatchBegun;
        long? untilIndexing;
        lock (_gate)
        {
            Now = Math.Max(Now, now);
            var hadBatches = Subscribers.HasBatches;
            result = work();
            Propagate();
            hasBatchBegun = Subscribers.HasBatches && !hadBatches;
            untilIndexing = Indexer.NextDue == _indexTimerDue ? null : Indexer.NextDue - Now;
            _indexTimerDue = Indexer.NextDue;
        }

        if (hasBatchBegun)
        {
            _batchTimer.Change(BatchInterval, Timeout.InfiniteTimeSpan);
        }

        if (untilIndexing is { } milliseconds)
        {
            _indexTimer.Change(TimeSpan.FromMilliseconds(milliseconds), Timeout.InfiniteTimeSpan);
        }

        return result;
    }

    /// <summary>Indexes and publishes all that has happened, whatever the lag.</summary>
    public void CatchUp() => Run(() => Indexer.IndexUntil(long.MaxValue));

    public async ValueTask DisposeAsync()
    {
        await _indexTimer.DisposeAsync().ConfigureAwait(false);
        await _batchTimer.DisposeAsync().ConfigureAwait(false);
    }

    private void Propagate()
    {
        try
        {
            Node.Events.ForEach(each => Node.Observer?.Invoke(each));
            _projection.Apply(Node.Events);
            if (!ReferenceEquals(_newestTransaction, Node.Transactions.Newest) || Tables.Updates.Exists(update => update is Filled))
            {
                _newestTransaction = Node.Transactions.Newest;
                Committed?.Invoke();
            }

            // A clock that leaps makes its blocks late, and each is as old as its own time.
            Indexer.Add(Node.Events, Node.Events.Exists(each => each is BlockBegan) ? Math.Min(Now, Node.Latest.Time) : Now);
            Indexer.IndexUntil(Now);
            Faults.NodeLag.Follow();
            Subscribers.Publish(Indexer.Tables.Updates, Now);
        }
        finally
        {
            Node.Events.Clear();
            Indexer.Tables.Updates.Clear();
            Tables.Updates.Clear();
        }
    }
}
