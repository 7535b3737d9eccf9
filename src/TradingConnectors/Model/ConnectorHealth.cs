namespace TradingConnectors;

/// <summary>A connector's health at one moment.</summary>
public sealed record ConnectorHealth
{
    internal ConnectorHealth()
    {
    }

    /// <summary>As <see cref="Connector.IsReady"/>. The kill switch does not change it.</summary>
    public bool IsReady { get; internal init; }

    /// <summary>Whether the connector is running and its streams are up. After a reconnect this is true before it is ready.</summary>
    public bool IsStreamUp { get; internal init; }

    /// <summary>Whether the journal cannot be written, so that all but exits fail.</summary>
    public bool IsJournalFailing { get; internal init; }

    /// <summary>Where the kill switch stands.</summary>
    public TradingMode Mode { get; internal init; }

    /// <summary>How many orders have not ended, with the unsent ones and those placed elsewhere.</summary>
    public int OpenOrderCount { get; internal init; }

    /// <summary>How many orders and modifications wait for their turn to be sent.</summary>
    public int QueuedOrderCount { get; internal init; }

    /// <summary>How many orders and modifications are unconfirmed.</summary>
    public int UnconfirmedOrderCount { get; internal init; }

    /// <summary>For how long the oldest of them has been so, in this run; zero if there is none.</summary>
    public TimeSpan OldestUnconfirmedAge { get; internal init; }

    /// <summary>The watched books and prices that have no fresh value, and the balances if they are stale.</summary>
    public IReadOnlyList<Feed> StaleFeeds { get; internal init; } = [];

    /// <summary>How many orders have waited over 30 seconds for fills that the exchange has not shown: see <see cref="InFlightOrder.MissingFillAmount"/>.</summary>
    public int MissingFillsOrderCount { get; internal init; }

    /// <summary>The pairs that take only exits, because an order from before the restart is still unconfirmed there.</summary>
    public IReadOnlyList<string> HeldBackPairs { get; internal init; } = [];
}
