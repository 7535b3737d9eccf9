using System.Collections.Immutable;
using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>One market as the connector sees it: each event at its receive time, and the recorded book without our effects.</summary>
internal sealed class MarketView(SimulatedMarket market, SimulatedVenueOptions options, Timeline timeline, Connections connections)
{
    private const int BookDepth = 50;
    private const int FundingRatesKept = 5_000;

    private readonly RecordedBook _book = new();
    private readonly MarkTracker _mark = new();
    private readonly Queue<HistoricalFundingRate> _fundingRates = [];
    private ImmutableArray<BookLevel> _bids = [];
    private ImmutableArray<BookLevel> _asks = [];
    private DateTimeOffset _bookAt;
    private DateTimeOffset _markAt;
    private QuoteEvent? _lastQuote;
    private bool _hasRecordedBook;
    private bool _isMarkWithdrawn;
    private DateTimeOffset? _lastFundingAt;
    private TimeSpan? _fundingPeriod = options.Features.FundingPeriod;

    public bool HasBook => _book.IsKnown;

    /// <summary>Whether a book of the data has been shown, and not only a stand-in.</summary>
    public bool HasRecordedBook => _hasRecordedBook;

    public decimal? Mark => _mark.Price;

    public decimal? MidPrice => _book.MidPrice;

    private string Pair => market.TradingPair;

    /// <summary>Null before the first book, and in a gap.</summary>
    public OrderBook? GetOrderBook()
    {
        if (!_book.IsKnown)
        {
            return null;
        }

        _bids = _book.Bids.Top(BookDepth, _bids);
        _asks = _book.Asks.Top(BookDepth, _asks);
        return new OrderBook { TradingPair = Pair, Bids = _bids, Asks = _asks, Timestamp = _bookAt };
    }

    /// <summary>Null before the first price, and from a gap until the next.</summary>
    public MarketPrices? GetPrices() => Mark is not { } mark || _isMarkWithdrawn ? null : new()
    {
        TradingPair = Pair,
        MarkPrice = mark,
        OraclePrice = _mark.Recorded?.OraclePrice,
        FundingRate = _mark.Recorded?.FundingRate,
        FundingPeriod = market.Rule.IsSpot ? null : _fundingPeriod,
        NextFundingTime = _mark.Recorded?.NextFundingTime,
        Timestamp = _markAt,
    };

    public IReadOnlyList<HistoricalFundingRate> GetFundingRates(DateTimeOffset since, DateTimeOffset until) =>
        [.. _fundingRates.Where(rate => rate.Timestamp >= since && rate.Timestamp < until)];

    public void Show(MarketEvent next)
    {
        switch (next)
        {
            case TradeEvent trade:
                ShowTrade(trade);
                break;
            case MarkEvent mark:
                _mark.TakeMark(mark, timeline.Now);
                ShowPrices(mark.ExchangeTime);
                break;
            case FundingEvent funding:
                NoteFunding(funding);
                break;
            case CandleEvent { Candle: var candle } when !_hasRecordedBook && candle.CloseTime > _bookAt:
                ShowStandIn(candle.Close, candle.Volume, candle.CloseTime);
                break;
            case GapEvent:
                Withdraw();
                break;
            case BookEvent or BookDeltaEvent or QuoteEvent:
                ShowBookChange(next);
                break;
        }
    }

    private void ShowBookChange(MarketEvent change)
    {
        // Quotes and books travel apart, and the older of the two must not take the best prices back.
        var isWhole = change is BookEvent or QuoteEvent { IsWholeBook: true };
        var isOutdated = change is QuoteEvent && _book.IsKnown && change.ExchangeTime < _bookAt;
        if (isOutdated || !(isWhole || _hasRecordedBook) || !_book.Apply(change))
        {
            return;
        }

        if (change is QuoteEvent quote)
        {
            _lastQuote = quote;
        }
        else if (_lastQuote?.ExchangeTime > change.ExchangeTime)
        {
            _book.ApplyQuote(_lastQuote);
        }

        _hasRecordedBook = true;
        ShowBook(change.ExchangeTime, hasNewMark: _mark.TryTakeMid(_book, timeline.Now));
    }

    private void ShowTrade(TradeEvent trade)
    {
        if (market.FillModel == FillModels.Trades && !_hasRecordedBook)
        {
            ShowStandIn(trade.Price, trade.Amount, trade.ExchangeTime);
        }
        else if (_mark.TryTakeTrade(trade.Price, timeline.Now))
        {
            ShowPrices(trade.ExchangeTime);
        }

        foreach (var connection in connections.All)
        {
            if (connection.Trades.Contains(Pair))
            {
                connection.Feed.Report(new MarketTrade { TradingPair = Pair, Side = trade.Side, Price = trade.Price, Amount = trade.Amount, Timestamp = trade.ExchangeTime });
            }
        }
    }

    /// <summary>Data without a book gets one of a single level, so that a market order has a price to start from.</summary>
    private void ShowStandIn(decimal price, decimal volume, DateTimeOffset time)
    {
        var rule = market.Rule;
        var (bid, ask) = CandleFills.Around(price, rule, options);
        var amount = Math.Max(rule.AmountStep, rule.RoundAmount(volume * options.CandleVolumeShare));
        _book.Replace([new BookLevel { Price = bid, Amount = amount }], [new BookLevel { Price = ask > bid ? ask : rule.RoundPrice(bid + rule.PriceTick, Side.Sell), Amount = amount }], depth: 1);
        ShowBook(time, hasNewMark: _mark.TryTakeTrade(price, timeline.Now));
    }

    private void ShowBook(DateTimeOffset time, bool hasNewMark)
    {
        _bookAt = Timeline.Later(_bookAt, time);
        if (hasNewMark)
        {
            ShowPrices(time);
        }

        foreach (var connection in connections.All)
        {
            if (connection.Books.Contains(Pair))
            {
                connection.Feed.Report(GetOrderBook()!);
            }
        }
    }

    private void ShowPrices(DateTimeOffset time)
    {
        _markAt = Timeline.Later(_markAt, time);
        _isMarkWithdrawn = false;
        foreach (var connection in connections.All)
        {
            if (connection.Prices.Contains(Pair) && GetPrices() is { } prices)
            {
                connection.Feed.Report(prices);
            }
        }
    }

    private void Withdraw()
    {
        _book.Forget();
        _lastQuote = null;
        _isMarkWithdrawn = true;
        _mark.ForgetTrades();
        foreach (var connection in connections.All)
        {
            if (connection.Books.Contains(Pair))
            {
                connection.Feed.MarketDataLost(Pair, MarketDataKind.OrderBook);
            }

            if (connection.Prices.Contains(Pair))
            {
                connection.Feed.MarketDataLost(Pair, MarketDataKind.Prices);
            }
        }
    }

    private void NoteFunding(FundingEvent funding)
    {
        // Payments fall a moment after their hour, and a hole in the data does not make the period longer.
        if (funding.ExchangeTime - _lastFundingAt is { TotalMinutes: >= 1 } period && !(period > _fundingPeriod))
        {
            _fundingPeriod = TimeSpan.FromMinutes(Math.Round(period.TotalMinutes));
        }

        _lastFundingAt = funding.ExchangeTime;
        _fundingRates.Enqueue(new HistoricalFundingRate { TradingPair = Pair, Rate = funding.Rate, Price = funding.Price, Timestamp = funding.ExchangeTime });
        if (_fundingRates.Count > FundingRatesKept)
        {
            _fundingRates.Dequeue();
        }
    }
}
