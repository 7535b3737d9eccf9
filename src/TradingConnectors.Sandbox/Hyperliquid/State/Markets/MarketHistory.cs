using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>
/// A market's candles and funding rates as clients see them: a made-up past, if it has one, and then what has happened.
/// The past follows from the options and the exchange's start, so it is never saved.
/// </summary>
internal sealed class MarketHistory(Market market, SyntheticPast? past)
{
    private const int LongestFundingDelay = 400;

    // The part of each interval's first real candle that lies in the past. The stream needs it for every trade.
    private readonly Dictionary<string, Bar?> _unfinished = [];

    /// <summary>Only the simulated markets of the options have a past. One that is listed later is new, as on the exchange.</summary>
    public static MarketHistory Of(Market market, ExchangeState state)
    {
        if (!state.Options.SimulatedMarket || !state.Listing.Markets.Take(state.Options.Markets.Count).Contains(market))
        {
            return new(market, past: null);
        }

        var seed = unchecked((state.Options.Seed * 1_000_003) + (int)market.Asset);
        var end = Bar.StartOf(DateTimeOffset.FromUnixTimeMilliseconds(state.Start), TimeSpan.FromMinutes(1));
        return new(market, new(seed, end, market.StartPrice, market.Rules.Lot, price => market.Rules.RoundPrice(price, isBuy: true)));
    }

    /// <summary>Those of the newest 5,000 candles of which any part lies in a range of Unix milliseconds, both ends included.</summary>
    public IEnumerable<Candle> Candles(string interval, long start, long end)
    {
        var real = market.Tape.Candles(interval).ToList();
        return PastCandles(interval, real, start, end)
            .Concat(real.Select(candle => WithItsPast(interval, candle)))
            .Where(candle => candle.End >= start && candle.Start <= end);
    }

    /// <summary>The candle of the latest trade.</summary>
    public Candle LatestCandle(string interval) => WithItsPast(interval, market.Tape.Candles(interval).Last!);

    /// <summary>Every funding rate up to a time, oldest first.</summary>
    public IEnumerable<FundingRow> Funding(long now) =>
        (past?.GetFunding(DateTimeOffset.UnixEpoch, DateTimeOffset.MaxValue) ?? []).Select(RowOf).Where(row => row.Time <= now).Concat(market.Funding.Past);

    // The exchange pays in the first block after the hour.
    private static FundingRow RowOf(PastFunding paid)
    {
        var hour = paid.Time.ToUnixTimeMilliseconds();
        return new(paid.Rate, FundingRate.PremiumFor(paid.Rate), hour + 1 + (hour / 3_600_000 * 137 % LongestFundingDelay));
    }

    private static Candle CandleOf(Bar bar, long length) => new(bar.OpenTime.ToUnixTimeMilliseconds(), bar.OpenTime.ToUnixTimeMilliseconds() + length - 1, bar.Open)
    {
        High = bar.High,
        Low = bar.Low,
        Close = bar.Close,
        Volume = bar.Volume,
        Value = bar.Value,
        Trades = (int)bar.Trades,
    };

    private IEnumerable<Candle> PastCandles(string interval, List<Candle> real, long start, long end)
    {
        if (past is null)
        {
            return [];
        }

        // The past ends with its own last candle, unless the first real one continues that.
        var length = Tape.LengthOf(interval);
        var until = (past.End.ToUnixTimeMilliseconds() + length - 1) / length * length;
        until = real.Count > 0 ? Math.Min(until, real[0].Start) : until;
        var since = Math.Max(until - ((Tape.CandlesKept - real.Count) * length), start / length * length);
        return since < until && since <= end ? PastBars(length, since, Math.Min(until - 1, end) + 1).Select(bar => CandleOf(bar, length)) : [];
    }

    private Candle WithItsPast(string interval, Candle real)
    {
        if (past is null || real.Start >= past.End.ToUnixTimeMilliseconds())
        {
            return real;
        }

        var length = Tape.LengthOf(interval);
        if (!_unfinished.TryGetValue(interval, out var earlier))
        {
            _unfinished[interval] = earlier = PastBars(length, real.Start, real.Start + 1) is [var bar] ? bar : null;
        }

        return earlier is { } part ? CandleOf(part.Then(new(part.OpenTime, real.Open, real.High, real.Low, real.Close, real.Volume, real.Value, real.Trades)), length) : real;
    }

    private List<Bar> PastBars(long length, long since, long until) =>
        past!.GetCandles(TimeSpan.FromMilliseconds(length), DateTimeOffset.FromUnixTimeMilliseconds(since), DateTimeOffset.FromUnixTimeMilliseconds(until));
}
