namespace TradingConnectors.Cli;

/// <summary>Where a labelled order stands, counting what is queued for the next block.</summary>
internal enum OrderStatus
{
    Pending,
    Rejected,
    Untriggered,
    Open,
    Filled,
    Removed,
}
