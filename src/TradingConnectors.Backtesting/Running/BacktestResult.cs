namespace TradingConnectors.Backtesting;

/// <summary>What came of a <see cref="Backtest"/>.</summary>
public sealed class BacktestResult
{
    internal BacktestResult()
    {
    }

    /// <summary>When trading began, in the data's time.</summary>
    public DateTimeOffset Start { get; internal init; }

    /// <summary>When the connectors had stopped, in the data's time.</summary>
    public DateTimeOffset End { get; internal init; }

    /// <summary>The change in the equity of all venues, after fees and funding. A position that is left counts at its last mark price.</summary>
    public decimal NetProfit { get; internal init; }

    /// <summary>How many market events were read, also before the start.</summary>
    public long MarketEvents { get; internal init; }

    /// <summary>The connectors' positions, balances and open orders after they had stopped, in the order of the venues.</summary>
    public IReadOnlyList<ConnectorSnapshot> FinalStates { get; internal init; } = [];
}
