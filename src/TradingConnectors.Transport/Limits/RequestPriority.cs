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

    /// <summary>An exit: a cancel, a reduce-only order, or a read that one of them waits for.</summary>
    Cancel,
}
