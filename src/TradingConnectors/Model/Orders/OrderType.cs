namespace TradingConnectors;

/// <summary>How an order meets the book. Later versions may add values.</summary>
public enum OrderType
{
    /// <summary>Trades at its price or better; the rest waits on the book.</summary>
    Limit,

    /// <summary>Only ever rests. It ends without trading if it would cross the book.</summary>
    PostOnly,

    /// <summary>Trades at once at its price or better; the rest is cancelled.</summary>
    ImmediateOrCancel,

    /// <summary>An immediate-or-cancel order that is priced when it is sent, a bounded distance through the best price or its trigger price.</summary>
    Market,
}
