namespace TradingConnectors.Backtesting;

/// <summary>One simulated exchange of a <see cref="Backtest"/>, with its market data and its connector.</summary>
public sealed record BacktestVenue
{
    /// <summary>The markets of this exchange, and what happens in them.</summary>
    public required MarketDataSource Data { get; init; }

    /// <summary>The fees, the latency and the account. Its name is also the connector's, unless that is given another.</summary>
    public SimulatedVenueOptions Exchange { get; init; } = new();

    /// <summary>Sets the connector's options, such as its name and risk limits, once for each run. A journal cannot be used.</summary>
    public Action<ConnectorOptions>? ConfigureConnector { get; init; }
}
