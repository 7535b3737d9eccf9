namespace TradingConnectors.Backtesting;

/// <summary>What an async function gets to trade with in a <see cref="Backtest"/>.</summary>
public sealed class BacktestSession
{
    internal BacktestSession(IReadOnlyList<Connector> connectors, CancellationToken stopping)
    {
        Connectors = connectors;
        Stopping = stopping;
    }

    /// <summary>The first venue's connector.</summary>
    public Connector Connector => Connectors[0];

    /// <summary>The connectors, in the order of the venues. They have been started, and the backtest stops them.</summary>
    public IReadOnlyList<Connector> Connectors { get; }

    /// <summary>The virtual time. Give it to every delay, timer and timeout.</summary>
    public TimeProvider Clock => Connector.Clock;

    /// <summary>Fires when the data or the period ends. The function may still trade, and has to return within <see cref="Backtest.StopTimeout"/>.</summary>
    public CancellationToken Stopping { get; }
}
