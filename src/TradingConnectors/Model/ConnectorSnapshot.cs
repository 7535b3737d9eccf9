namespace TradingConnectors;

/// <summary>A connector's orders, positions and balances, read together. It includes every event up to <see cref="Sequence"/>, and none after it.</summary>
public sealed class ConnectorSnapshot
{
    internal ConnectorSnapshot()
    {
    }

    /// <summary>The number of the last event that it includes.</summary>
    public long Sequence { get; internal init; }

    /// <summary>Every order that has not ended, oldest first.</summary>
    public IReadOnlyList<InFlightOrder> OpenOrders { get; internal init; } = [];

    /// <summary>The positions that are not flat.</summary>
    public IReadOnlyList<Position> Positions { get; internal init; } = [];

    /// <summary>The balances as the exchange last reported them.</summary>
    public IReadOnlyList<Balance> Balances { get; internal init; } = [];
}
