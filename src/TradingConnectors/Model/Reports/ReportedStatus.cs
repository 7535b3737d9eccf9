namespace TradingConnectors.Venues;

/// <summary>What the exchange says of an order. Report an end only once the order can no longer trade.</summary>
public enum ReportedStatus
{
    /// <summary>A status that the venue does not know. The order exists, and the connector looks it up.</summary>
    Unrecognized,

    /// <summary>Accepted and live: untriggered, or working with or without fills.</summary>
    Open,

    /// <summary>Ended by trading. Something executed, though not always the whole amount.</summary>
    Filled,

    /// <summary>Ended with a remaining amount that did not execute. An immediate order that found nothing to trade with ends this way.</summary>
    Cancelled,

    /// <summary>Refused: nothing executed and nothing can.</summary>
    Rejected,
}
