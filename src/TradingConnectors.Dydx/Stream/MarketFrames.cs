using System.Text.Json;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>Keeps the watched books and the prices that the stream's updates change, and reports them.</summary>
/// <param name="feed">Where they go.</param>
/// <param name="clock">Dates the books, whose frames have no time.</param>
/// <param name="renewBook">Asks for a pair's book afresh.</param>
/// <param name="logger">Hears of what cannot be read.</param>
internal sealed class MarketFrames(VenueFeed feed, ChainClock clock, Action<string> renewBook, ILogger logger)
{
    // Only the socket touches the books, whereas prices are also asked for from outside.
    private readonly Dictionary<string, UncrossedBook> _books = [];
    private readonly Lock _pricesGate = new();
    private readonly Dictionary<string, WirePrices> _prices = [];
    private readonly HashSet<string> _watchedPrices = [];

    public void Forget()
    {
        _books.Clear();
        lock (_pricesGate)
        {
            _prices.Clear();
        }
    }

    public void BeginBook(string ticker, JsonElement snapshot)
    {
        var book = new UncrossedBook(ticker, logger);
        book.Apply(snapshot.Read(WireJson.Default.WireBook));
        _books[ticker] = book;
        feed.Report(book.Snapshot(clock.Now));
    }

    public void UpdateBook(string ticker, IEnumerable<JsonElement> updates)
    {
        if (!_books.TryGetValue(ticker, out var book))
        {
            return;
        }

        var hasLevels = true;
        if (Items.TryEach(updates, logger, update => hasLevels &= book.Apply(update.Read(WireJson.Default.WireBook))) && hasLevels)
        {
            feed.Report(book.Snapshot(clock.Now));
            return;
        }

        // Updates are differences, so a book that has missed one stays wrong.
        _books.Remove(ticker);
        feed.MarketDataLost(ticker, MarketDataKind.OrderBook);
        renewBook(ticker);
    }

    /// <summary>One channel carries every market, so a pair's prices may be there already.</summary>
    public void WatchPrices(string ticker)
    {
        lock (_pricesGate)
        {
            _watchedPrices.Add(ticker);
            ReportPrices(ticker);
        }
    }

    public void UpdatePrices(WireMarketsUpdate update)
    {
        lock (_pricesGate)
        {
            foreach (var (ticker, row) in new[] { update.Markets, update.Trading, update.OraclePrices }.SelectMany(rows => rows ?? []))
            {
                Items.TryEach([row], logger, row => Merge(ticker, row.Read(WireJson.Default.WirePrices)));
            }
        }
    }

    public void ReportTrades(string ticker, WireTrades update) => Items.TryEach(update.Trades, logger, row =>
    {
        var trade = row.Read(WireJson.Default.WireTrade);
        feed.Report(new MarketTrade { TradingPair = ticker, Side = OrderTranslator.SideOf(trade.Side), Price = trade.Price, Amount = trade.Size, Timestamp = trade.CreatedAt });
    });

    private void Merge(string ticker, WirePrices changes)
    {
        var before = _prices.GetValueOrDefault(ticker);
        var after = new WirePrices(changes.OraclePrice ?? before?.OraclePrice, changes.NextFundingRate ?? before?.NextFundingRate);
        if (after != before)
        {
            _prices[ticker] = after;
            ReportPrices(ticker);
        }
    }

    // dYdX values positions at the oracle price, and has no mark price of its own.
    private void ReportPrices(string ticker)
    {
        if (_watchedPrices.Contains(ticker) && _prices.GetValueOrDefault(ticker) is { OraclePrice: { } oracle } prices)
        {
            feed.Report(new MarketPrices { TradingPair = ticker, MarkPrice = oracle, OraclePrice = oracle, FundingRate = prices.NextFundingRate });
        }
    }
}
