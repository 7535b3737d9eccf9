using TradingConnectors.State;
using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>Follows one market on one venue: its price, our position and our fills.</summary>
internal sealed class MarketTrack
{
    private readonly MarkoutTracker[] _markouts;
    private readonly ThinnedSeries _price;
    private readonly ThinnedSeries _gaps;
    private readonly ThinnedSeries _position;
    private readonly ThinnedSeries _buys;
    private readonly ThinnedSeries _sells;
    private readonly ThinnedSeries _liquidationPrices;
    private decimal? _mid;
    private decimal? _mark;
    private decimal _maxPosition;
    private long _liquidations;

    public MarketTrack(string venue, string tradingPair, DateTimeOffset start, TimeSpan[] horizons)
    {
        Venue = venue;
        Book = new ProfitBook(tradingPair);
        _markouts = Array.ConvertAll(horizons, horizon => new MarkoutTracker(horizon));
        _price = new ThinnedSeries(start, ThinnedSeries.LineBuckets);
        _gaps = new ThinnedSeries(start, ThinnedSeries.LineBuckets);
        _position = new ThinnedSeries(start, ThinnedSeries.LineBuckets);
        _buys = new ThinnedSeries(start, ThinnedSeries.MarkerBuckets);
        _sells = new ThinnedSeries(start, ThinnedSeries.MarkerBuckets);
        _liquidationPrices = new ThinnedSeries(start, ThinnedSeries.MarkerBuckets);
        _position.Add(start, 0);
    }

    public string Venue { get; }

    /// <summary>The core's own arithmetic, run over the events so that the charts can show profit over time.</summary>
    public ProfitBook Book { get; private set; }

    public long Fills { get; private set; }

    public decimal MakerVolume { get; private set; }

    public decimal TradingProfit { get; private set; }

    public void SetPrices(DateTimeOffset now, decimal? mid, decimal? mark)
    {
        MeasureBefore(now.UtcTicks);
        if (mid.HasValue != _mid.HasValue)
        {
            _gaps.Add(now, mid is null ? 1 : 0);
        }

        _mid = mid;
        if (mid is { } price)
        {
            _price.Set(now, price);
        }

        if (mark != _mark)
        {
            _mark = mark;
            Revalue();
        }
    }

    /// <summary>Takes a fill, with the position that the connector had after it, where the event says.</summary>
    public void Add(DateTimeOffset now, FillReport fill, Position? position)
    {
        Book = After(fill, position);
        Revalue();
        Fills++;
        MakerVolume += fill.Liquidity == Liquidity.Maker ? ProfitBook.Value(fill.Amount, fill.Price) : 0;
        _maxPosition = Math.Max(_maxPosition, Math.Abs(Book.Amount));
        _position.Set(now, Book.Amount);
        if (fill.Origin == FillOrigin.Liquidation)
        {
            _liquidations++;
            _liquidationPrices.Add(fill.Timestamp, fill.Price);
            return;
        }

        (fill.Side == Side.Buy ? _buys : _sells).Add(fill.Timestamp, fill.Price);
        foreach (var markout in _markouts)
        {
            markout.Add(fill);
        }
    }

    public void Add(FundingReport payment) => Book = Book.AfterFunding(ProfitBook.Value(payment.Amount, 1), payment.Timestamp);

    public MarketFigures Finish(DateTimeOffset end, ProfitSummary profit)
    {
        MeasureBefore(end.UtcTicks + 1);
        return new MarketFigures
        {
            Venue = Venue,
            TradingPair = Book.TradingPair,
            Profit = profit,
            Fills = Fills,
            Liquidations = _liquidations,
            MakerShare = Shares.Of(MakerVolume, Book.Volume),
            MaxPosition = Math.Max(_maxPosition, Math.Abs(profit.Position)),
            Markouts = Array.ConvertAll(_markouts, markout => markout.Result),
            Price = _price.ToPoints(),
            Gaps = _gaps.ToPoints(),
            Position = _position.ToPoints(),
            Buys = _buys.ToPoints(),
            Sells = _sells.ToPoints(),
            LiquidationPrices = _liquidationPrices.ToPoints(),
        };
    }

    private ProfitBook After(FillReport fill, Position? position)
    {
        var change = fill.Side == Side.Buy ? fill.Amount : -fill.Amount;
        if (position is null || position.Amount == Book.Amount + change)
        {
            return Book.After(fill);
        }

        // A journal lacks the events that led here. The cost before this fill is unknown, so it realizes nothing.
        var before = position.Amount - change;
        var resumed = Book with { Amount = before, Cost = ProfitBook.Value(before, fill.Price) };
        return resumed.After(fill) with { Cost = ProfitBook.Value(position.Amount, position.EntryPrice) };
    }

    private void Revalue() => TradingProfit = Book.Amount != 0 && _mark is { } mark ? Book.Realized + Book.UnrealizedAt(mark) : Book.Realized;

    private void MeasureBefore(long ticks)
    {
        foreach (var markout in _markouts)
        {
            markout.MeasureBefore(ticks, _mid);
        }
    }
}
