using Microsoft.Extensions.Logging;

namespace TradingConnectors.Venues;

/// <summary>
/// Where a venue hands over what its streams deliver. The calls are thread-safe, return quickly, and run no strategy code.
/// Later versions add only virtual members.
/// </summary>
public abstract class VenueFeed
{
    /// <summary>The connector's logging, for the venue to share.</summary>
    public abstract ILoggerFactory LoggerFactory { get; }

    /// <summary>
    /// False if only market data is wanted, as for paper trading. The venue must then send nothing for the account of its own accord,
    /// such as a dead-man switch, whatever its options say.
    /// </summary>
    public virtual bool IsForTrading => true;

    /// <summary>Hands over an order's status.</summary>
    public abstract void Report(OrderReport report);

    /// <summary>Hands over a fill.</summary>
    public abstract void Report(FillReport report);

    /// <summary>Hands over a funding payment.</summary>
    public abstract void Report(FundingReport report);

    /// <summary>Hands over a watched book.</summary>
    public abstract void Report(OrderBook book);

    /// <summary>Hands over watched prices.</summary>
    public abstract void Report(MarketPrices prices);

    /// <summary>Hands over a public trade of a watched pair.</summary>
    public abstract void Report(MarketTrade trade);

    /// <summary>
    /// Hands over the latest state of a watched candle. If a change may have been missed while the stream was up, as when
    /// subscribing again, first call <see cref="MarketDataLost"/> with <see cref="MarketDataKind.Candles"/>.
    /// </summary>
    public virtual void Report(Candle candle)
    {
    }

    /// <summary>Says that one subscription has gone stale while the stream is up. What it last reported is forgotten until it reports again.</summary>
    public abstract void MarketDataLost(string tradingPair, MarketDataKind kind);

    /// <summary>Hands over the account, to keep balances current. Positions follow the fills and are not taken from here.</summary>
    public abstract void Report(AccountReport account);

    /// <summary>Says that the streams are down or silent, so that messages may be missed.</summary>
    public abstract void StreamLost(string cause);

    /// <summary>Says that the exchange has acknowledged the account's subscriptions again. The connector then reconciles.</summary>
    public abstract void StreamRestored();

    /// <summary>Says that a message about the account could not be read. The connector then reconciles.</summary>
    public abstract void MessageMissed();

    /// <summary>Says that the trading rules may be out of date, as when a market was listed or delisted. The connector reads them again, at a bounded rate.</summary>
    public virtual void MarketsChanged()
    {
    }

    /// <summary>Says that a request has waited so long for room in a rate limit, for the connector's telemetry.</summary>
    public virtual void RateLimitWaited(TimeSpan wait)
    {
    }

    /// <summary>
    /// Completes once every order and cancel asked for so far has had its first attempt. An exchange that a test steps
    /// waits for this, so that the step includes them. On such a venue it also waits for the first attempt to catch up after a reconnect.
    /// </summary>
    public virtual Task WhenSentAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
