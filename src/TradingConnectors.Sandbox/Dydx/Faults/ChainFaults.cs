using TradingConnectors.Engine;
using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>What goes wrong on the chain and its indexer. It is used inside the network's lock, whose time <paramref name="now"/> gives.</summary>
internal sealed class ChainFaults(FaultPlan faults, ChainNode node, IndexerTables tables, TrailingIndexer indexer, Func<long> now)
{
    private readonly StaleCopy<NodeView> _laggingNode = new(faults, Fault.LaggingNode, () => NodeView.Frozen(node));
    private readonly StaleCopy<IndexerTables> _laggingIndexer = new(faults, Fault.LaggingQueries, () => IndexerReplica.Of(indexer.Tables));
    private readonly FaultPeriod _halt = new(faults, Fault.HaltedChain);
    private readonly SecondMarks _seconds = new();
    private readonly LateFills _lateFills = new(faults, node, tables);

    public NodeLag NodeLag { get; } = new(node);

    /// <summary>Whether the indexer refuses the routes about an account.</summary>
    public bool IsGeoBlocked { get; set; }

    /// <summary>What the node's queries show, and the height by which it judges expiries.</summary>
    public NodeView NodeView => NodeLag.View ?? _laggingNode.At(now()) ?? NodeView.Of(node);

    /// <summary>What the indexer's queries about subaccounts, candles, past funding and its height show.</summary>
    public IndexerTables IndexerView => _laggingIndexer.At(now()) ?? indexer.Tables;

    public void BeforeNodeRequest()
    {
        _laggingNode.Consider(now());
        BeforeIndexerRequest();
    }

    public void BeforeIndexerRequest() => _laggingIndexer.Consider(now());

    /// <summary>Whether the block that is due at this time, in Unix milliseconds, is left out.</summary>
    public bool Skips(long due) => _halt.IsOn(due) || (_seconds.IsNew(due) && _halt.TryBegin(due));

    /// <summary>Lets others get in ahead of an authenticated transaction. Returns why that has it refused, if it does.</summary>
    public NodeError? Interfere(Transaction transaction)
    {
        if (!transaction.IsShortTerm)
        {
            return faults.Fires(Fault.SequenceTaken) ? TakeSequence(transaction) : null;
        }

        if (transaction.LastBlock > NodeView.Latest.Height + 1 + ChainLimits.ShortBlockWindow && NodeView.Latest != node.Latest)
        {
            return NodeError.Of(ChainError.GoodTilBlockExceedsShortBlockWindow);
        }

        _lateFills.Consider(transaction.Messages[0]);
        return null;
    }

    private NodeError? TakeSequence(Transaction transaction)
    {
        node.Accounts.Admit(transaction);
        return new Authentication(node.Accounts, transaction, node.Latest.Time).Check();
    }
}
