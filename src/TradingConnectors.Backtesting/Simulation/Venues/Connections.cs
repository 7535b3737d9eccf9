using System.Collections.Immutable;

namespace TradingConnectors.Backtesting;

/// <summary>The connectors that are attached to a simulated exchange.</summary>
internal sealed class Connections
{
    public ImmutableArray<SimulatedConnection> All { get; private set; } = [];

    public void Add(SimulatedConnection connection) => All = All.Add(connection);

    public void Remove(SimulatedConnection connection)
    {
        All = All.Remove(connection);
        connection.Candles.Clear();
    }
}
