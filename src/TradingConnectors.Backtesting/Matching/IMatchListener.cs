namespace TradingConnectors.Backtesting;

/// <summary>Hears what a <see cref="Matcher"/> does, in order. It may call the matcher back only from <see cref="StepEnded"/>.</summary>
internal interface IMatchListener
{
    /// <summary>Whether the account has the funds for an order that is about to meet the book.</summary>
    bool CanAfford(MatchOrder order);

    /// <summary>The order has come to rest, or waits for its trigger.</summary>
    void Opened(MatchOrder order);

    void Triggered(MatchOrder order);

    void Filled(MatchOrder order, decimal price, decimal amount, Liquidity liquidity);

    void Ended(MatchOrder order, MatchEnd end);

    /// <summary>A whole market event or request is done.</summary>
    void StepEnded();
}
