using TradingConnectors.Local;
using TradingConnectors.Sandbox;

namespace TradingConnectors.Soak.Exchanges;

/// <summary>
/// Takes market data away for longer than its bound. Hyperliquid's stream falls silent. dYdX's indexer trails the chain, and when
/// it has caught up the node falls behind, by turns a little and by more than an order's life.
/// </summary>
internal sealed class Outages(VenueName venue, SandboxServer server, Random random)
{
    private static readonly TimeSpan IndexerOutage = TimeSpan.FromSeconds(16);
    private static readonly TimeSpan NodeOutage = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(35);

    private TimeSpan _begunAt = -Interval;

    public int Count { get; private set; }

    /// <summary>Call about once a second, with the time since the run began.</summary>
    public void Act(TimeSpan now, bool isWanted)
    {
        var age = now - _begunAt;
        if (isWanted && age >= Interval)
        {
            _begunAt = now;
            Count++;
            Begin();
        }
        else if (venue == VenueName.Dydx && age >= IndexerOutage)
        {
            server.Dydx.SetIndexerLag(TimeSpan.Zero);
            server.Dydx.SetNodeLag(age >= IndexerOutage + NodeOutage ? 0 : Count % 2 == 0 ? 45 : 12);
        }
    }

    public void End()
    {
        server.Dydx.SetIndexerLag(TimeSpan.Zero);
        server.Dydx.SetNodeLag(0);
    }

    private void Begin()
    {
        if (venue == VenueName.Dydx)
        {
            server.Dydx.SetIndexerLag(TimeSpan.FromSeconds(random.Next(12, 17)));
        }
        else
        {
            server.Faults.ArmOnce(Fault.SilentStream);
        }
    }
}
