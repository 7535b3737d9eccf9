using System.Runtime.CompilerServices;

namespace TradingConnectors.Strategies;

/// <summary>Holds a strategy's name on its connectors while it runs. Two of one name would overwrite each other's state, and take each other's orders.</summary>
internal sealed class NameClaim : IDisposable
{
    private static readonly Lock Gate = new();
    private static readonly ConditionalWeakTable<Connector, HashSet<string>> Running = [];

    private readonly string _name;
    private readonly Connector[] _connectors;

    /// <exception cref="InvalidOperationException">A connector already runs a strategy of that name.</exception>
    public NameClaim(string name, Connector[] connectors)
    {
        (_name, _connectors) = (name, connectors);
        lock (Gate)
        {
            if (Array.Find(connectors, connector => NamesOn(connector).Contains(name)) is { } taken)
            {
                throw new InvalidOperationException($"The connector '{taken.Name}' already runs a strategy named '{name}': give each its own StrategyOptions.Name.");
            }

            Array.ForEach(connectors, connector => NamesOn(connector).Add(name));
        }
    }

    public void Dispose()
    {
        lock (Gate)
        {
            Array.ForEach(_connectors, connector => NamesOn(connector).Remove(_name));
        }
    }

    private static HashSet<string> NamesOn(Connector connector) => Running.GetValue(connector, _ => []);
}
