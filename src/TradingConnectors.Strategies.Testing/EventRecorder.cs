namespace TradingConnectors.Strategies.Testing;

/// <summary>Keeps the events of all of a test's connectors, in the order in which they were published.</summary>
internal sealed class EventRecorder : ConnectorListener
{
    private readonly List<ConnectorEvent> _all = [];

    public IReadOnlyList<ConnectorEvent> All => _all;

    /// <summary>How many are about orders or fills. Balances drift by themselves, so they say nothing about being idle.</summary>
    public int OrderEvents { get; private set; }

    protected override void OnEvent(ConnectorEvent e)
    {
        _all.Add(e);
        OrderEvents += e is OrderEvent or ExternalFill ? 1 : 0;
    }
}
