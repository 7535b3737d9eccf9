namespace TradingConnectors.Backtesting;

/// <summary>Something that happened in one market. Later versions may add kinds: ignore those you do not know.</summary>
public abstract class MarketEvent
{
    private protected MarketEvent()
    {
    }

    /// <summary>The market, written like <c>BTC-USD</c> for a perpetual and <c>PURR/USDC</c> for spot.</summary>
    public required string TradingPair { get; init; }

    /// <summary>When it happened, by the exchange's clock. Orders are matched by this time.</summary>
    public required DateTimeOffset ExchangeTime { get; init; }

    /// <summary>When it was received; by default its exchange time. A strategy sees it at the later of the two.</summary>
    public DateTimeOffset ReceiveTime { get => field == default ? ExchangeTime : field; init; }
}
