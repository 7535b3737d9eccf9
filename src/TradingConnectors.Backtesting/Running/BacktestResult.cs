namespace TradingConnectors.Backtesting;

/// <summary>What came of a <see cref="Backtest"/>.</summary>
public sealed class BacktestResult
{
    internal BacktestResult(TradingReport report, IReadOnlyList<ConnectorSnapshot> finalStates, long marketEvents)
    {
        Report = report;
        FinalStates = finalStates;
        MarketEvents = marketEvents;
    }

    /// <summary>The figures, warnings and charts, from when trading began until the connectors had stopped. A position that is left counts at its last mark price.</summary>
    public TradingReport Report { get; }

    /// <summary>The connectors' positions, balances and open orders after they had stopped, in the order of the venues.</summary>
    public IReadOnlyList<ConnectorSnapshot> FinalStates { get; }

    /// <summary>How many market events were read, also before trading began.</summary>
    public long MarketEvents { get; }
}
