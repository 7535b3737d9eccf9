using System.Numerics;
using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>What the indexer has of a market.</summary>
internal sealed class IndexedMarket
{
    private const int KeptRows = 2_000;
    private const long HalfHour = 30 * 60_000;
    private const int HalfHoursInDay = 48;

    private readonly List<TradeRow> _tradesInBlock = [];

    public IndexedMarket(string ticker, MarketSpec spec)
    {
        Ticker = ticker;
        Spec = spec;
        Book = new(PriceOf);
        OraclePrice = OraclePriceOf(spec.InitialOraclePrice);
        Status = spec.InitialStatus;
    }

    public string Ticker { get; }

    public MarketSpec Spec { get; }

    public IndexedBook Book { get; }

    public MarketStatus Status { get; set; }

    public Numeric OraclePrice { get; set; }

    public Numeric NextFundingRate { get; set; }

    public MarketStatistics Statistics { get; set; } = new(default, default, 0, default, default);

    /// <summary>The signed size of each subaccount that has traded, the simulated market's included.</summary>
    public Dictionary<string, Numeric> Holdings { get; init; } = [];

    public History<TradeRow> Trades { get; } = new(KeptRows);

    public History<FundingRow> Funding { get; } = new(KeptRows);

    /// <summary>One for each half hour of the last day.</summary>
    public History<PricePoint> Prices { get; } = new(HalfHoursInDay + 1);

    public CandleSeries[] Candles { get; } = CandleSeries.OfEveryResolution();

    /// <summary>What a simulated market shows from before its first candle. It is not saved.</summary>
    public MarketPast? Past { get; set; }

    public Numeric InitialMarginFraction => Numeric.Of(Spec.InitialMarginPpm, -6);

    /// <summary>The chain's rates are for 8 hours, and the indexer's for one.</summary>
    public static Numeric HourlyRate(int eightHourPpm) => Numeric.Of(eightHourPpm * 125L, -9);

    public Numeric SizeOf(BigInteger quantums) => Numeric.Of(quantums, Spec.AtomicResolution);

    public Numeric PriceOf(Subticks price) => Numeric.Of(price.Value, Spec.QuantumConversionExponent - Spec.AtomicResolution + MarketSpec.QuoteResolution);

    public Numeric OraclePriceOf(ulong price) => Numeric.Of(price, Spec.PriceExponent);

    /// <summary>In USDC for each coin. The chain counts millionths of a quote quantum for each quantum.</summary>
    public Numeric FundingIndexOf(ExactInt index) => Numeric.Of(index.ToBigInteger(), MarketSpec.QuoteResolution - 6 - Spec.AtomicResolution);

    public Numeric OpenInterest() => Numeric.Sum(Holdings.Values.Where(size => size.Sign > 0));

    public CandleSeries? FindCandles(string? resolution) => Array.Find(Candles, series => series.Resolution == resolution);

    /// <summary>The candles that began before a time, newest first. The past is left out once it no longer joins the stored ones.</summary>
    public IEnumerable<Candle> CandlesBefore(CandleSeries series, long time)
    {
        var stored = series.NewestFirst().Where(candle => candle.StartedAt < time);
        return Past is not null && series.First is { } first ? stored.Concat(Past.CandlesBefore(series.Interval, Math.Min(time, first.StartedAt))) : stored;
    }

    public IEnumerable<FundingRow> FundingNewestFirst() =>
        Past is not null && Funding.Count() < KeptRows ? Funding.NewestFirst().Concat(Past.FundingNewestFirst()) : Funding.NewestFirst();

    /// <summary>A copy that shares nothing which changes. It must be made between two blocks.</summary>
    public IndexedMarket Copy()
    {
        var copy = SavedMarket.Of(this).Restore(Spec);
        (copy.Status, copy.OraclePrice, copy.NextFundingRate, copy.Statistics, copy.Past) = (Status, OraclePrice, NextFundingRate, Statistics, Past);
        foreach (var side in (OrderSide[])[OrderSide.Buy, OrderSide.Sell])
        {
            foreach (var level in Book.Levels(side))
            {
                copy.Book.Set(side, level);
            }
        }

        return copy;
    }

    public void Add(TradeRow trade, SubaccountId taker, SubaccountId maker)
    {
        Trades.Add(trade);
        _tradesInBlock.Add(trade);
        var bought = trade.Side == OrderSide.Buy ? trade.Size : -trade.Size;
        Holdings[taker.ToString()] = Holdings.GetValueOrDefault(taker.ToString()) + bought;
        Holdings[maker.ToString()] = Holdings.GetValueOrDefault(maker.ToString()) - bought;
    }

    public void EndBlock(Block block, List<Update> updates)
    {
        if (_tradesInBlock.Count > 0)
        {
            updates.Add(new Traded(Ticker, [.. _tradesInBlock]));
        }

        updates.AddRange(Candles.Where(series => series.Add(block.Time, _tradesInBlock, this)).Select(series => new CandleChanged(Ticker, series.Resolution, series.Current!)));
        _tradesInBlock.Clear();
        if (block.Time / HalfHour != Prices.Last?.Time / HalfHour)
        {
            Prices.Add(new(block.Time, OraclePrice));
        }
    }

    public void RefreshStatistics(long now, List<Update> updates)
    {
        var dayAgo = now - (HalfHoursInDay * HalfHour);
        var day = FindCandles("1HOUR")!.NewestFirst().TakeWhile(candle => candle.StartedAt >= dayAgo).ToList();
        var oldPrice = Prices.FirstOrDefault(point => point.Time >= dayAgo)?.Price ?? OraclePrice;
        var before = Statistics;
        Statistics = new(OraclePrice - oldPrice, Numeric.Sum(day.Select(candle => candle.UsdVolume)), day.Sum(candle => candle.Trades), NextFundingRate, OpenInterest());
        if (Statistics != before)
        {
            updates.Add(new StatisticsChanged(Ticker, before, Statistics));
        }
    }
}
