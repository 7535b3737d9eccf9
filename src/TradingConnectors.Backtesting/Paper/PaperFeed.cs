using Microsoft.Extensions.Logging;
using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>What the live venue reports to. Market data goes to the simulated exchange and then to the connector. News of the real account goes nowhere.</summary>
internal sealed class PaperFeed(VenueFeed connector, PaperMarkets markets) : VenueFeed
{
    public override ILoggerFactory LoggerFactory => connector.LoggerFactory;

    public override bool IsForTrading => false;

    public override void Report(OrderBook book)
    {
        markets.Take(book);
        connector.Report(book);
    }

    public override void Report(MarketPrices prices)
    {
        markets.Take(prices);
        connector.Report(prices);
    }

    public override void Report(MarketTrade trade)
    {
        markets.Take(trade);
        connector.Report(trade);
    }

    public override void Report(Candle candle) => connector.Report(candle);

    public override void MarketDataLost(string tradingPair, MarketDataKind kind)
    {
        if (kind == MarketDataKind.OrderBook)
        {
            markets.DropBook(tradingPair);
        }

        connector.MarketDataLost(tradingPair, kind);
    }

    public override void StreamLost(string cause)
    {
        markets.DropAllBooks();
        connector.StreamLost(cause);
    }

    public override void StreamRestored() => connector.StreamRestored();

    public override void MarketsChanged() => connector.MarketsChanged();

    public override void RateLimitWaited(TimeSpan wait) => connector.RateLimitWaited(wait);

    public override void Report(OrderReport report)
    {
    }

    public override void Report(FillReport report)
    {
    }

    public override void Report(FundingReport report)
    {
    }

    public override void Report(AccountReport account)
    {
    }

    public override void MessageMissed()
    {
    }
}
