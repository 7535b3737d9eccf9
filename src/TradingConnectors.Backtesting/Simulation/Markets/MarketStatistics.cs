namespace TradingConnectors.Backtesting;

/// <summary>Counts what a report needs to say how far the fills of one market can be trusted.</summary>
internal sealed class MarketStatistics(string tradingPair)
{
    private DateTimeOffset? _gapSince;
    private DateTimeOffset _lastEventAt;
    private TimeSpan _closedGapTime;
    private TimeSpan _totalBookAge;

    public string TradingPair => tradingPair;

    /// <summary>Every model that has been in use.</summary>
    public FillModels FillModels { get; set; }

    /// <summary>Books, deltas and quotes.</summary>
    public long Books { get; set; }

    public long Trades { get; set; }

    public long Candles { get; set; }

    public long Marks { get; set; }

    public long FundingEvents { get; set; }

    /// <summary>Gap events, and holes between the candles that fills come from.</summary>
    public long Gaps { get; private set; }

    /// <summary>How long the gaps lasted, up to the latest event.</summary>
    public TimeSpan GapTime => _closedGapTime + (_lastEventAt - _gapSince ?? TimeSpan.Zero);

    /// <summary>What others traded, in the base asset.</summary>
    public decimal MarketVolume { get; set; }

    public decimal OwnVolume { get; set; }

    /// <summary>The taker fills against a recorded book, which the two ages are of.</summary>
    public long TakerFills { get; private set; }

    public TimeSpan MeanBookAge => TakerFills > 0 ? _totalBookAge / TakerFills : TimeSpan.Zero;

    public TimeSpan MaxBookAge { get; private set; }

    /// <summary>Orders that were rejected in a gap, or before the first book.</summary>
    public long OrdersWithoutBook { get; set; }

    /// <summary>Events that took longer to arrive than <see cref="LookAheadReader.MaxFeedDelay"/>, and were matched late.</summary>
    public long LateEvents { get; set; }

    public long Liquidations { get; set; }

    public void NoteEvent(DateTimeOffset time) => _lastEventAt = time;

    public void NoteTakerFill(TimeSpan bookAge)
    {
        TakerFills++;
        _totalBookAge += bookAge;
        MaxBookAge = bookAge > MaxBookAge ? bookAge : MaxBookAge;
    }

    public void BeginGap(DateTimeOffset time)
    {
        Gaps += _gapSince is null ? 1 : 0;
        _gapSince ??= time;
    }

    public void EndGap(DateTimeOffset time)
    {
        _closedGapTime += time - _gapSince ?? TimeSpan.Zero;
        _gapSince = null;
    }

    /// <summary>Forgets what was counted during a warm-up.</summary>
    public void Reset(DateTimeOffset now)
    {
        Books = Trades = Candles = Marks = FundingEvents = TakerFills = OrdersWithoutBook = LateEvents = Liquidations = 0;
        MarketVolume = OwnVolume = 0;
        MaxBookAge = _totalBookAge = _closedGapTime = TimeSpan.Zero;
        FillModels = FillModels.None;
        Gaps = _gapSince is null ? 0 : 1;
        _gapSince = _gapSince is null ? null : now;
        _lastEventAt = now;
    }
}
