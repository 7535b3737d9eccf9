namespace TradingConnectors.Sandbox.Dydx;

/// <summary>Keeps the node a set number of blocks behind the chain. It is not thread-safe.</summary>
internal sealed class NodeLag(ChainNode node)
{
    // Oldest first, up to the chain's latest block. It is empty while there is no lag.
    private readonly List<NodeView> _views = [];
    private int _blocks;

    /// <summary>What the node shows, or null if it is not behind.</summary>
    public NodeView? View => _blocks > 0 ? _views[0] : null;

    /// <summary>Takes effect at once. The blocks from before there was a lag were not kept, so they show the oldest state that was.</summary>
    public void Set(int blocks, TimeSpan blockInterval)
    {
        _blocks = blocks;
        if (blocks == 0)
        {
            _views.Clear();
            return;
        }

        Follow();
        while (_views.Count <= blocks)
        {
            var oldest = _views[0].Latest;
            _views.Insert(0, _views[0] with { Latest = new(oldest.Height - 1, Math.Max(0, oldest.Time - (long)blockInterval.TotalMilliseconds)) });
        }
    }

    /// <summary>Call after each block.</summary>
    public void Follow()
    {
        if (_blocks > 0 && _views.LastOrDefault()?.Latest != node.Latest)
        {
            _views.Add(NodeView.Frozen(node));
        }

        _views.RemoveAll(view => view.Latest.Height < node.Latest.Height - _blocks);
    }
}
