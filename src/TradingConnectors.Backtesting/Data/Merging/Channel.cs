namespace TradingConnectors.Backtesting;

/// <summary>A kind of data that one file supplies for a market at a time.</summary>
internal enum Channel
{
    Books,
    Quotes,
    Trades,
    Prices,
    Funding,
    Candles,
}

internal static class EventChannels
{
    extension(MarketEvent next)
    {
        public Channel Channel => next switch
        {
            TradeEvent => Channel.Trades,
            QuoteEvent => Channel.Quotes,
            MarkEvent => Channel.Prices,
            FundingEvent => Channel.Funding,
            CandleEvent => Channel.Candles,
            _ => Channel.Books,
        };
    }
}
