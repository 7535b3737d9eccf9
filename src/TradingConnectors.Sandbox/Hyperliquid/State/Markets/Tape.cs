namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>A match, as everyone sees it.</summary>
internal sealed record Trade(Market Market, bool TakerBuys, decimal Price, decimal Size, long Time, string Hash, ulong Id, string Buyer, string Seller);

/// <summary>The trades of one interval.</summary>
internal sealed record Candle(long Start, long End, decimal Open)
{
    public decimal High { get; set; } = Open;

    public decimal Low { get; set; } = Open;

    public decimal Close { get; set; }

    public decimal Volume { get; set; }

    public decimal Value { get; set; }

    public int Trades { get; set; }

    public void Add(Trade trade)
    {
        High = Math.Max(High, trade.Price);
        Low = Math.Min(Low, trade.Price);
        Close = trade.Price;
        Volume += trade.Size;
        Value += trade.Size * trade.Price;
        Trades++;
    }
}

/// <summary>A market's latest trades and its candles.</summary>
internal sealed class Tape
{
    public const int CandlesKept = 5000;

    private const long Minute = 60_000;
    private const long Hour = 60 * Minute;
    private const long Day = 24 * Hour;

    private static readonly Dictionary<string, long> Lengths = new()
    {
        ["1m"] = Minute,
        ["3m"] = 3 * Minute,
        ["5m"] = 5 * Minute,
        ["15m"] = 15 * Minute,
        ["30m"] = 30 * Minute,
        ["1h"] = Hour,
        ["2h"] = 2 * Hour,
        ["4h"] = 4 * Hour,
        ["8h"] = 8 * Hour,
        ["12h"] = 12 * Hour,
        ["1d"] = Day,
        ["3d"] = 3 * Day,
        ["1w"] = 7 * Day,
        ["1M"] = 30 * Day,
    };

    private readonly Dictionary<string, History<Candle>> _candles = Lengths.Keys.ToDictionary(interval => interval, _ => new History<Candle>(CandlesKept));

    public static string[] Intervals { get; } = [.. Lengths.Keys];

    public History<Trade> Recent { get; } = new(30);

    /// <summary>An interval in milliseconds.</summary>
    public static long LengthOf(string interval) => Lengths[interval];

    public History<Candle> Candles(string interval) => _candles[interval];

    public List<Candle> LastDay(long now) => [.. _candles["1h"].Where(candle => candle.End > now - Day)];

    public void Add(Trade trade)
    {
        Recent.Add(trade);
        foreach (var (interval, candles) in _candles)
        {
            if (candles.Last is null || trade.Time > candles.Last.End)
            {
                var length = Lengths[interval];
                var start = trade.Time / length * length;
                candles.Add(new(start, start + length - 1, trade.Price));
            }

            candles.Last!.Add(trade);
        }
    }
}
