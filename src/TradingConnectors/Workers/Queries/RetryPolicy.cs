namespace TradingConnectors.Workers;

/// <summary>How long a read for a caller is repeated when it fails.</summary>
internal enum RetryPolicy
{
    /// <summary>As often as an order is sent. For a figure of the moment.</summary>
    Brief,

    /// <summary>For longer than a rate limit's minute. For a page of history, which also takes turns with other pages.</summary>
    Page,

    /// <summary>Like a page, but without end. For the history that a stream begins with.</summary>
    PageOfStream,

    /// <summary>Like a page, with a long timeout. For a history that the venue pages through itself.</summary>
    WholeHistory,
}
