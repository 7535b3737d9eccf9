namespace TradingConnectors.Backtesting;

/// <summary>Puts each event of one market on the timeline twice: for the exchange at its exchange time, and for the connector at its receive time.</summary>
internal sealed class MarketIntake(SimulatedMarket market, Timeline timeline)
{
    private readonly Action<MarketEvent> _match = market.Apply;
    private readonly Action<MarketEvent> _show = market.View.Show;
    private DateTimeOffset _bookMatchedAt;
    private DateTimeOffset _bookShownAt;

    /// <summary>Whether any book has been read. From then on, candles are only history.</summary>
    public bool HasReadBook { get; private set; }

    /// <summary>The length of the candles that fills come from; zero if they do not come from candles.</summary>
    public TimeSpan CandleInterval { get; private set; }

    /// <summary>The close of the latest such candle that has been read.</summary>
    public DateTimeOffset CandlesReadUpTo { get; private set; }

    /// <summary>The time of the latest mark that has been read, which may lie ahead.</summary>
    public DateTimeOffset LastMarkRead { get; private set; }

    /// <summary>When the connector sees an event: at its receipt, but never before it has happened.</summary>
    public static DateTimeOffset SeenAt(MarketEvent marketEvent) => Timeline.Later(marketEvent.ExchangeTime, marketEvent.ReceiveTime);

    public void Schedule(MarketEvent next)
    {
        var (matchedAt, shownAt) = TimesOf(next);
        if (next is BookEvent or QuoteEvent { IsWholeBook: true })
        {
            HasReadBook = true;
            CandleInterval = TimeSpan.Zero;
        }
        else if (next is MarkEvent)
        {
            LastMarkRead = matchedAt;
        }
        else if (next is CandleEvent { Candle: var candle } && !HasReadBook && candle.OpenTime >= CandlesReadUpTo)
        {
            // Where the data has several intervals the shortest closes first, so the longer ones overlap it and are left out.
            CandlesReadUpTo = candle.CloseTime;
            CandleInterval = candle.Interval;
            timeline.Schedule(candle.OpenTime, Phase.CandleOpen, market.OpenCandle, next);
        }

        timeline.Schedule(matchedAt, PhaseOf(next), _match, next);
        timeline.Schedule(shownAt, Phase.Show, _show, next);
    }

    private static Phase PhaseOf(MarketEvent marketEvent) => marketEvent switch
    {
        TradeEvent => Phase.Trade,
        MarkEvent => Phase.Mark,
        FundingEvent => Phase.Funding,
        CandleEvent => Phase.CandleClose,
        _ => Phase.Book,
    };

    private (DateTimeOffset MatchedAt, DateTimeOffset ShownAt) TimesOf(MarketEvent next)
    {
        var (matchedAt, shownAt) = (next.ExchangeTime, SeenAt(next));
        if (next is CandleEvent { Candle: var candle })
        {
            // However late it is received, it must close before the next one opens.
            return (candle.CloseTime, shownAt);
        }

        if (shownAt - matchedAt > LookAheadReader.MaxFeedDelay)
        {
            market.Statistics.LateEvents++;
            matchedAt = shownAt - LookAheadReader.MaxFeedDelay;
        }

        if (next is not (BookEvent or BookDeltaEvent or GapEvent or QuoteEvent { IsWholeBook: true }))
        {
            return (matchedAt, shownAt);
        }

        // A delta that overtook its snapshot, or a snapshot that overtook a gap, would be lost. So these keep their order.
        _bookMatchedAt = Timeline.Later(_bookMatchedAt, matchedAt);
        _bookShownAt = Timeline.Later(_bookShownAt, shownAt);
        return (_bookMatchedAt, _bookShownAt);
    }
}
