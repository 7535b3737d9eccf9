using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

/// <summary>
/// A scripted venue with a past, as awkward as Hyperliquid's: it leaves out idle intervals, and its newest candle is unfinished.
/// A final candle has a volume of 1, and opens at a price that follows from its time.
/// </summary>
internal sealed class DataVenue(ScriptedVenue scripted) : ForwardingVenue(scripted)
{
    public static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    public DataVenue()
        : this(new ScriptedVenue())
    {
    }

    public AccountAccess Credentials { get; init; }

    public bool IsStepped { get; init; }

    /// <summary>How far a stepped exchange has run ahead of the clock.</summary>
    public TimeSpan Lead { get; set; }

    /// <summary>How far the answers are behind the exchange.</summary>
    public TimeSpan Lag { get; set; }

    /// <summary>Whether there is a candle that opens so many minutes after the start of the test.</summary>
    public Func<double, bool> HasCandle { get; set; } = _ => true;

    public Func<CancellationToken, Task> BeforePage { get; set; } = _ => Task.CompletedTask;

    public Func<CandlePage, CandlePage> AfterPage { get; set; } = page => page;

    public Action OnSubscribe { get; set; } = () => { };

    public List<(TimeSpan Interval, DateTimeOffset Since, DateTimeOffset Until)> Pages { get; } = [];

    public int Subscriptions { get; private set; }

    public List<HistoricalFundingRate> Rates { get; } = [];

    public List<MarketPrices> Prices { get; } = [];

    public Func<AccountSummary> OnSummary { get; set; } = () => throw new IOException("HTTP 500.");

    protected override AccountAccess Access => Credentials;

    protected override bool IsSteppedByCaller => IsStepped;

    protected override DateTimeOffset ExchangeTime => base.ExchangeTime + Lead;

    protected override IReadOnlyList<TimeSpan> CandleIntervals => [TimeSpan.FromDays(1), Minute, 5 * Minute, TimeSpan.FromHours(1)];

    public static decimal PriceAt(double minute) => 10_000_000 + (decimal)minute;

    public static double MinuteOf(Candle candle) => (candle.OpenTime - Start).TotalMinutes;

    public static Candle CandleAt(double minute) => new()
    {
        TradingPair = Pair,
        OpenTime = Start.AddMinutes(minute),
        Interval = Minute,
        Open = PriceAt(minute),
        High = PriceAt(minute) + 2,
        Low = PriceAt(minute) - 1,
        Close = PriceAt(minute) + 0.5m,
        Volume = 1,
        TradeCount = 2,
    };

    public static Candle Unfinished(Candle candle) => candle with { Close = candle.Open, Volume = 0.5m };

    public static Candle Flat(double minute, decimal price) => CandleAt(minute) with { Open = price, High = price, Low = price, Close = price, Volume = 0, TradeCount = 0 };

    public static IEnumerable<Candle> Series(int first, int count) => Enumerable.Range(first, count).Select(minute => CandleAt(minute));

    public Rig Connect(Action<ConnectorOptions>? configure = null, bool start = true) => new(configure, scripted, start, wrapper: this);

    protected override Task WatchCandlesAsync(string tradingPair, TimeSpan interval, CancellationToken cancellationToken)
    {
        Subscriptions++;
        OnSubscribe();
        return Task.CompletedTask;
    }

    protected override async Task<CandlePage> GetCandlesAsync(string tradingPair, TimeSpan interval, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken)
    {
        Pages.Add((interval, since, until));
        await BeforePage(cancellationToken);
        var now = ExchangeTime - Lag;
        List<Candle> candles = [];
        for (var open = since; open < until && open <= now; open += interval)
        {
            var candle = CandleAt((open - Start).TotalMinutes) with { Interval = interval };
            if (HasCandle(MinuteOf(candle)))
            {
                candles.Add(candle.CloseTime > now ? Unfinished(candle) : candle);
            }
        }

        return AfterPage(new CandlePage { Candles = candles, CompleteUpTo = now });
    }

    protected override async Task<IReadOnlyList<HistoricalFundingRate>> GetFundingRatesAsync(string tradingPair, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken)
    {
        Pages.Add((TimeSpan.FromHours(1), since, until));
        await BeforePage(cancellationToken);
        return Rates.FindAll(rate => rate.Timestamp >= since && rate.Timestamp < until);
    }

    protected override Task<IReadOnlyList<MarketPrices>> GetAllPricesAsync(CancellationToken cancellationToken) => Task.FromResult<IReadOnlyList<MarketPrices>>(Prices);

    protected override Task<AccountSummary> GetAccountSummaryAsync(CancellationToken cancellationToken) => Task.FromResult(OnSummary());

    protected override Task<FeeRates> GetFeeRatesAsync(string tradingPair, CancellationToken cancellationToken) =>
        Task.FromResult(new FeeRates { Maker = 0.0001m, Taker = tradingPair == Pair ? 0.0004m : 0.0009m });
}
