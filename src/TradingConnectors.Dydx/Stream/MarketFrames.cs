using System.Text.Json;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>
/// Keeps the watched books and the prices that the stream's updates change, and reports them. Their frames have no time, so
/// they are dated by the last block that the stream announced, and reported again with each new one. It is thread-safe.
/// </summary>
/// <remarks>It calls <paramref name="renew"/> to ask for a pair's book afresh, or with null for the prices.</remarks>
internal sealed class MarketFrames(VenueFeed feed, ChainClock clock, StreamStatus status, MarketDirectory markets, BalanceRefresher balances, ILogger logger, Action<string?> renew)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, UncrossedBook> _books = [];
    private readonly Dictionary<string, long> _bookUpdates = [];
    private readonly Dictionary<string, WirePrices> _prices = [];
    private readonly HashSet<string> _watchedPrices = [];
    private long _priceUpdates;
    private bool _arePricesWithdrawn;

    private DateTimeOffset BlockTime => clock.Streamed?.Time ?? default;

    public void Forget()
    {
        lock (_gate)
        {
            _books.Clear();
            _prices.Clear();
        }
    }

    public void BeginBook(string ticker, JsonElement snapshot)
    {
        var book = new UncrossedBook(ticker, logger);
        book.Apply(snapshot.Read(WireJson.Default.WireBook));
        lock (_gate)
        {
            // Also while the indexer is behind: a start waits for the first report, and its date says what it is worth.
            _books[ticker] = book;
            feed.Report(book.Snapshot(BlockTime));
        }
    }

    public void UpdateBook(string ticker, IEnumerable<JsonElement> updates)
    {
        lock (_gate)
        {
            if (!_books.TryGetValue(ticker, out var book))
            {
                return;
            }

            _bookUpdates[ticker] = _bookUpdates.GetValueOrDefault(ticker) + 1;
            var hasLevels = true;
            if (Items.TryEach(updates, logger, update => hasLevels &= book.Apply(update.Read(WireJson.Default.WireBook))) && hasLevels)
            {
                Report(book);
            }
            else
            {
                // Updates are differences, so a book that has missed one stays wrong.
                Withdraw(ticker);
            }
        }
    }

    /// <summary>One channel carries every market, so a pair's prices may be there already.</summary>
    public void WatchPrices(string ticker)
    {
        lock (_gate)
        {
            _watchedPrices.Add(ticker);
            ReportPrices(ticker, isFirst: true);
        }
    }

    public void UpdatePrices(JsonElement contents, bool isSnapshot)
    {
        lock (_gate)
        {
            if (_arePricesWithdrawn && !isSnapshot)
            {
                return;
            }

            _arePricesWithdrawn = false;
            _priceUpdates += isSnapshot ? 0 : 1;
            var hasRows = true;
            var isWhole = Items.TryEach([contents], logger, contents => hasRows = Merge(contents.Read(WireJson.Default.WireMarketsUpdate), isSnapshot));

            // Only changes are sent, so a price that has missed one would be confirmed with every block.
            if (!isSnapshot && !(isWhole && hasRows))
            {
                Withdraw(ticker: null);
            }
        }
    }

    /// <summary>The stream has announced a block, as of which all that it has not changed is still true.</summary>
    public void Confirm()
    {
        lock (_gate)
        {
            foreach (var book in _books.Values)
            {
                Report(book);
            }

            foreach (var ticker in _watchedPrices)
            {
                ReportPrices(ticker, isFirst: false);
            }
        }
    }

    /// <summary>Takes back a pair's book, or all prices if the pair is null, and asks for them afresh.</summary>
    public void Withdraw(string? ticker)
    {
        lock (_gate)
        {
            if (ticker is not null)
            {
                _books.Remove(ticker);
                feed.MarketDataLost(ticker, MarketDataKind.OrderBook);
            }
            else
            {
                _prices.Clear();
                _arePricesWithdrawn = true;
                foreach (var watched in _watchedPrices)
                {
                    feed.MarketDataLost(watched, MarketDataKind.Prices);
                }
            }

            renew(ticker);
        }
    }

    /// <summary>How many updates each served book has had, and under null the prices, if anything depends on them.</summary>
    public List<(string? Ticker, long Updates)> CountUpdates()
    {
        lock (_gate)
        {
            List<(string?, long)> feeds = [.. _books.Keys.Select(ticker => ((string?)ticker, _bookUpdates.GetValueOrDefault(ticker)))];
            if (_prices.Keys.Any(IsNeeded))
            {
                feeds.Add((null, _priceUpdates));
            }

            return feeds;
        }
    }

    public OrderBook? FindBook(string ticker)
    {
        lock (_gate)
        {
            return _books.GetValueOrDefault(ticker)?.Snapshot(BlockTime);
        }
    }

    /// <summary>The oracle prices that are watched, or that the equity depends on.</summary>
    public List<(string Ticker, decimal? OraclePrice)> NeededPrices()
    {
        lock (_gate)
        {
            return [.. _prices.Where(each => IsNeeded(each.Key)).Select(each => (each.Key, each.Value.OraclePrice))];
        }
    }

    public void ReportTrades(string ticker, WireTrades update) => Items.TryEach(update.Trades, logger, row =>
    {
        var trade = row.Read(WireJson.Default.WireTrade);
        feed.Report(new MarketTrade { TradingPair = ticker, Side = OrderTranslator.SideOf(trade.Side), Price = trade.Price, Amount = trade.Size, Timestamp = trade.CreatedAt });
    });

    private bool IsNeeded(string ticker) => _watchedPrices.Contains(ticker) || balances.Holds(ticker);

    /// <summary>Says whether every row that is needed could be read.</summary>
    private bool Merge(WireMarketsUpdate update, bool isSnapshot)
    {
        var (isWhole, haveRulesChanged) = (true, false);
        foreach (var (ticker, row) in new[] { update.Markets, update.Trading, update.OraclePrices }.SelectMany(rows => rows ?? []))
        {
            markets.NoteMargins(ticker, row);
            if (!Items.TryEach([row], logger, row => Merge(ticker, row.Read(WireJson.Default.WirePrices), isSnapshot)))
            {
                _prices.Remove(ticker);
                isWhole &= !IsNeeded(ticker);
            }
        }

        foreach (var (ticker, row) in new[] { update.Markets, update.Trading }.SelectMany(rows => rows ?? []))
        {
            Items.TryEach([row], logger, row => haveRulesChanged |= markets.Observe(ticker, row.Read(WireJson.Default.WireMarketTerms)));
        }

        if (haveRulesChanged)
        {
            feed.MarketsChanged();
        }

        return isWhole;
    }

    private void Merge(string ticker, WirePrices changes, bool isSnapshot)
    {
        var before = _prices.GetValueOrDefault(ticker);
        var after = new WirePrices(changes.OraclePrice ?? before?.OraclePrice, changes.NextFundingRate ?? before?.NextFundingRate);
        if (after.OraclePrice != before?.OraclePrice)
        {
            // An update belongs to the block that is announced next.
            balances.NotePriceChange(ticker, (clock.Streamed?.Height ?? 0) + (isSnapshot ? 0u : 1u));
        }

        if (after != before)
        {
            _prices[ticker] = after;
            ReportPrices(ticker, isFirst: isSnapshot);
        }
    }

    private void Report(UncrossedBook book)
    {
        if (status.Lag is null)
        {
            feed.Report(book.Snapshot(BlockTime));
        }
    }

    private void ReportPrices(string ticker, bool isFirst)
    {
        if ((isFirst || status.Lag is null) && _watchedPrices.Contains(ticker) && _prices.GetValueOrDefault(ticker) is { OraclePrice: { } oracle } prices)
        {
            feed.Report(PriceTranslator.Prices(ticker, oracle, prices.NextFundingRate, BlockTime));
        }
    }
}
