namespace TradingConnectors.Sandbox.Dydx;

/// <summary>A market's candles of one length. They begin with its first trade, and go on without trades.</summary>
internal sealed class CandleSeries(string resolution, int minutes)
{
    private const int Kept = 1_000;

    private readonly long _length = minutes * 60_000L;

    public string Resolution => resolution;

    public TimeSpan Interval => TimeSpan.FromMinutes(minutes);

    public History<Candle> Past { get; } = new(Kept);

    public Candle? Current { get; set; }

    /// <summary>The first candle that there has been; null if there is none yet, or it may have been forgotten.</summary>
    public Candle? First => Past.Count() < Kept ? Past.FirstOrDefault() ?? Current : null;

    public static CandleSeries[] OfEveryResolution() =>
        [new("1MIN", 1), new("5MINS", 5), new("15MINS", 15), new("30MINS", 30), new("1HOUR", 60), new("4HOURS", 240), new("1DAY", 1_440)];

    public IEnumerable<Candle> NewestFirst() => Current is null ? [] : Past.NewestFirst().Prepend(Current);

    /// <summary>Takes in a block, and tells whether the current candle changed.</summary>
    public bool Add(long time, List<TradeRow> trades, IndexedMarket market)
    {
        var before = Current;
        var start = time - (time % _length);
        if (start != Current?.StartedAt && (trades.FirstOrDefault()?.Price ?? Current?.Close) is { } open)
        {
            Begin(new(start, open, open, open, open, market.OpenInterest(), market.Book.MidPrice()));
        }

        trades.ForEach(trade => Current = Current!.With(trade));
        return !ReferenceEquals(before, Current);
    }

    private void Begin(Candle next)
    {
        if (Current is not null)
        {
            Past.Add(Current with { MidPriceClose = next.MidPriceOpen });
        }

        Current = next with { MidPriceClose = next.MidPriceOpen };
    }
}

/// <summary>The start is in Unix milliseconds.</summary>
internal sealed record Candle(long StartedAt, Numeric Open, Numeric High, Numeric Low, Numeric Close, Numeric StartingOpenInterest, Numeric? MidPriceOpen)
{
    public Numeric? MidPriceClose { get; init; }

    public Numeric BaseVolume { get; init; }

    public Numeric UsdVolume { get; init; }

    public long Trades { get; init; }

    /// <summary>A candle that began without trades has the last close for all its prices, until its first trade replaces them.</summary>
    public Candle With(TradeRow trade) => this with
    {
        Open = Trades == 0 ? trade.Price : Open,
        High = Trades == 0 ? trade.Price : Numeric.Max(High, trade.Price),
        Low = Trades == 0 ? trade.Price : Numeric.Min(Low, trade.Price),
        Close = trade.Price,
        BaseVolume = BaseVolume + trade.Size,
        UsdVolume = UsdVolume + (trade.Size * trade.Price),
        Trades = Trades + 1,
    };
}
