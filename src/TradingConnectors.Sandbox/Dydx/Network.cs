using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>
/// A node, its indexer and the indexer's subscribers, behind one lock. What the node does in <see cref="Run{T}"/>
/// is indexed and published before the lock is left, and none of the three may be touched outside it.
/// </summary>
internal sealed class Network : IAsyncDisposable
{
    private static readonly TimeSpan BatchInterval = TimeSpan.FromMilliseconds(250);

    private readonly Lock _gate = new();
    private readonly TimeProvider _clock;
    private readonly Projection _projection;
    private readonly ITimer _batchTimer;
    private IncludedTransaction? _newestTransaction;

    public Network(ChainNode node, IndexerTables tables, TimeProvider clock, FaultPlan faults)
    {
        Node = node;
        Tables = tables;
        Subscribers = new(faults);
        Faults = new(faults, node, tables, () => Now);
        node.Interference = Faults.Interfere;
        _clock = clock;
        _projection = new(tables, node.Accounts.All.Select(account => account.Address));
        _batchTimer = clock.CreateTimer(_ => Run(Subscribers.FlushBatches), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        Propagate();
        _projection.RefreshStatistics();
        tables.Updates.Clear();
    }

    /// <summary>Raised inside the lock when a block has held a client's transaction or fill, before any client can hear of it.</summary>
    public event Action? Committed;

    public ChainNode Node { get; }

    public IndexerTables Tables { get; }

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
        lock (_gate)
        {
            Now = Math.Max(Now, now);
            var hadBatches = Subscribers.HasBatches;
            result = work();
            Propagate();
            hasBatchBegun = Subscribers.HasBatches && !hadBatches;
        }

        if (hasBatchBegun)
        {
            _batchTimer.Change(BatchInterval, Timeout.InfiniteTimeSpan);
        }

        return result;
    }

    public ValueTask DisposeAsync() => _batchTimer.DisposeAsync();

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

            Subscribers.Publish(Tables.Updates, Now);
        }
        finally
        {
            Node.Events.Clear();
            Tables.Updates.Clear();
        }
    }
}
