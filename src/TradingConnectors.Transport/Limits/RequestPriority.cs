namespace TradingConnectors.Transport;

/// <summary>What a request is for, from the most patient to the most urgent.</summary>
internal enum RequestPriority
{
    /// <summary>Lists and histories, as reconciliation reads them.</summary>
    Background,

    /// <summary>Finding out about one order.</summary>
    Inquiry,

    /// <summary>An order, or a read that one waits for.</summary>
    Trading,

    /// <summary>A cancel, or whatever else takes risk away.</summary>
    Cancel,
}
