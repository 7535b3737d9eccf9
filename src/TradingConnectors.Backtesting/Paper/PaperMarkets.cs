namespace TradingConnectors.Backtesting;

/// <summary>Turns a live venue's market data into the simulated exchange's events, each at the time of its receipt. It is thread-safe.</summary>
/// <param name="exchange">The exchange, whose lock also guards this class. The live venue is never called under it.</param>
/// <param name="oldestFresh">The live exchange's time before which a book is stale; null if it has no such bound.</param>
internal sealed class PaperMarkets(SimulatedExchange exchange, Func<DateTimeOffset?> oldestFresh)
{
    // A venue gives the top of its book, and does not say whether there is more. A side with this many levels is taken to be cut short.
    private const int AssumedDepth = 5;

    private static readonly TimeSpan UsualFundingPeriod = TimeSpan.FromHours(1);

    // For each pair that has had a book: when the latest was true, or null in a gap.
    private readonly Dictionary<string, DateTimeOffset?> _bookTimes = [];
    private readonly Dictionary<string, DueFunding> _dueFunding = [];

    private DateTimeOffset Now => exchange.Timeline.Now;

    public bool HasHadBook(string pair) => exchange.Run(() => _bookTimes.ContainsKey(pair));

    public void Take(OrderBook book) => Take(book, isFirstOnly: false);

    /// <summary>Takes a book that was read, unless the stream has brought one meanwhile.</summary>
    public void TakeFirst(OrderBook book) => Take(book, isFirstOnly: true);

    public void Take(MarketTrade trade)
    {
        DropBookIfStale(trade.TradingPair);
        exchange.Run(() => exchange.Push(new TradeEvent { TradingPair = trade.TradingPair, ExchangeTime = Now, Side = trade.Side, Price = trade.Price, Amount = trade.Amount }));
    }

    public void Take(MarketPrices prices)
    {
        // A mark of zero, as of a market that has just been listed, would fire every stop and liquidate every long.
        if (prices.MarkPrice <= 0)
        {
            return;
        }

        DropBookIfStale(prices.TradingPair);
        exchange.Run(() =>
        {
            ChargeFunding(prices);
            exchange.Push(new MarkEvent { TradingPair = prices.TradingPair, ExchangeTime = Now, MarkPrice = prices.MarkPrice, OraclePrice = prices.OraclePrice });
        });
    }

    public void DropBookIfStale(string pair)
    {
        var bound = oldestFresh();
        exchange.Run(() =>
        {
            if (_bookTimes.GetValueOrDefault(pair) < bound)
            {
                BeginGap(pair);
            }
        });
    }

    public void DropBook(string pair) => exchange.Run(() => BeginGap(pair));

    public void DropAllBooks() => exchange.Run(() =>
    {
        foreach (var pair in _bookTimes.Keys.ToList())
        {
            BeginGap(pair);
        }
    });

    private void Take(OrderBook book, bool isFirstOnly)
    {
        var isStale = book.Timestamp < oldestFresh();
        exchange.Run(() =>
        {
            if (isFirstOnly && _bookTimes.ContainsKey(book.TradingPair))
            {
                return;
            }

            if (isStale)
            {
                BeginGap(book.TradingPair);
                return;
            }

            _bookTimes[book.TradingPair] = book.Timestamp;
            exchange.Push(new BookEvent { TradingPair = book.TradingPair, ExchangeTime = Now, Bids = book.Bids, Asks = book.Asks, Depth = AssumedDepth });
        });
    }

    private void BeginGap(string pair)
    {
        _bookTimes[pair] = null;
        exchange.Push(new GapEvent { TradingPair = pair, ExchangeTime = Now });
    }

    /// <summary>Prices carry a running rate. The last one before a payment's time is charged, once for each payment that has fallen due since.</summary>
    private void ChargeFunding(MarketPrices prices)
    {
        var pair = prices.TradingPair;
        var time = prices.Timestamp == default ? Now : prices.Timestamp;
        var period = prices.FundingPeriod is { Ticks: > 0 } stated ? stated : UsualFundingPeriod;
        var next = prices.NextFundingTime ?? time.AddTicks(period.Ticks - (time.UtcTicks % period.Ticks));
        if (_dueFunding.TryGetValue(pair, out var due))
        {
            var payments = time >= due.Time ? 1 + ((time - due.Time).Ticks / period.Ticks) : 0;
            if (payments > 0)
            {
                exchange.Push(new FundingEvent { TradingPair = pair, ExchangeTime = Now, Rate = due.Rate * payments, Price = due.Price });
            }

            // Around its time a venue may name a payment a little too long or too briefly. It is charged once all the same.
            next = payments > 0 && next > time ? next : due.Time.AddTicks(period.Ticks * payments);
        }

        if (prices.FundingRate is { } rate)
        {
            _dueFunding[pair] = new DueFunding(next, rate, prices.OraclePrice ?? prices.MarkPrice);
        }
        else
        {
            _dueFunding.Remove(pair);
        }
    }

    private readonly record struct DueFunding(DateTimeOffset Time, decimal Rate, decimal Price);
}
