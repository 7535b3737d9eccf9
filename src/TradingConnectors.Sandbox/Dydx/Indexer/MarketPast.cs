using System.Globalization;
using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>A simulated market's made-up history as the indexer's rows. Times are Unix milliseconds.</summary>
internal sealed class MarketPast(SyntheticPast past)
{
    // Funding is paid by the first block after the hour.
    private const int FundingDelay = 400;

    /// <summary>
    /// Gives a market the past that ends where its 1-minute candles begin, which is the same again after the sandbox has been loaded.
    /// A market without candles gets its first ones, which hold the part of their intervals that is past.
    /// </summary>
    public static void Attach(IndexedMarket market, LocalMarket listing, int seed, long now)
    {
        var minutes = market.Candles[0];
        if ((minutes.Current is null ? now : minutes.First?.StartedAt) is not { } start)
        {
            return;
        }

        var tick = listing.Rule.PriceTick;
        var past = new SyntheticPast(
            unchecked((seed * 1_000_003) + (int)listing.Id.Value),
            Bar.StartOf(DateTimeOffset.FromUnixTimeMilliseconds(start), minutes.Interval),
            LocalMarket.FromOraclePrice(listing.Spec.InitialOraclePrice),
            listing.Rule.AmountStep,
            price => Math.Max(1, decimal.Round(price / tick)) * tick);
        market.Past = new(past);
        foreach (var series in market.Candles.Where(series => series.Current is null))
        {
            var openTime = Bar.StartOf(past.End, series.Interval);
            series.Current = market.Past.CandleOf(past.GetCandles(series.Interval, openTime, past.End).FirstOrDefault(Bar.Idle(openTime, past.LastPrice)));
        }
    }

    /// <summary>As many as one answer can hold, newest first.</summary>
    public IEnumerable<Candle> CandlesBefore(TimeSpan interval, long time)
    {
        var until = DateTimeOffset.FromUnixTimeMilliseconds(Math.Max(0, time));
        var bars = past.GetCandles(interval, until - (RestQuery.MaxRows * interval), until);
        for (var index = bars.Count - 1; index >= 0; index--)
        {
            yield return CandleOf(bars[index]);
        }
    }

    /// <summary>Clients page these by height, so each has one of its own, below the chain's first. That leaves room for 41 days.</summary>
    public IEnumerable<FundingRow> FundingNewestFirst()
    {
        var rates = past.GetFunding(past.End.AddHours(1 - ChainGenesis.FirstHeight), past.End);
        for (var age = 1; age <= rates.Count; age++)
        {
            var (time, rate, price) = rates[^age];
            yield return new(new(ChainGenesis.FirstHeight - age, time.ToUnixTimeMilliseconds() + FundingDelay), NumericOf(rate), NumericOf(price), Index: default);
        }
    }

    private static Numeric NumericOf(decimal value) => Numeric.Parse(value.ToString("0.####################", CultureInfo.InvariantCulture));

    // The mid prices can be null on the real indexer, and are so here before the last day.
    private Candle CandleOf(Bar bar)
    {
        var hasMidPrices = bar.OpenTime > past.End.AddDays(-1);
        var (open, close) = (NumericOf(bar.Open), NumericOf(bar.Close));
        return new(bar.OpenTime.ToUnixTimeMilliseconds(), open, NumericOf(bar.High), NumericOf(bar.Low), close, StartingOpenInterest: default, hasMidPrices ? open : null)
        {
            MidPriceClose = hasMidPrices ? close : null,
            BaseVolume = NumericOf(bar.Volume),
            UsdVolume = NumericOf(bar.Value),
            Trades = bar.Trades,
        };
    }
}
