using System.Collections.Immutable;
using System.Globalization;
using System.Text;

namespace TradingConnectors.Backtesting;

/// <summary>One market's files of one day, in Tardis's layouts.</summary>
internal sealed class DayFiles(RecordingFolder folder, TradingRule rule, DateOnly day) : IDisposable
{
    private const string Books = "incremental_book_L2";
    private const string Quotes = "quotes";
    private const string Trades = "trades";
    private const string Ticker = "derivative_ticker";
    private const string FirstColumns = "exchange,symbol,timestamp,local_timestamp";

    // An unchanged book has no rows, and readers take a long silence for an outage.
    private static readonly TimeSpan SnapshotInterval = TimeSpan.FromSeconds(10);

    private static readonly Dictionary<string, string> Columns = new()
    {
        [Books] = "is_snapshot,side,price,amount",
        [Quotes] = "ask_amount,ask_price,bid_price,bid_amount",
        [Trades] = "id,side,price,amount",
        [Ticker] = "funding_timestamp,funding_rate,predicted_funding_rate,open_interest,last_price,index_price,mark_price",
    };

    private readonly Dictionary<string, GzipTable> _tables = [];
    private readonly string _rowStart = folder.RowStartOf(rule.TradingPair);
    private OrderBook? _lastBook;
    private DateTimeOffset _lastSnapshot;

    public DateOnly Day => day;

    public IEnumerable<string> Names => Types.Select(NameOf);

    /// <summary>The latest time of arrival that the files held when they were opened.</summary>
    public DateTimeOffset? LastTime => _tables.Values.Max(table => table.LastTime("local_timestamp"));

    private IEnumerable<string> Types => Columns.Keys.Where(type => type != Ticker || !SpotPairs.IsSpot(rule.TradingPair));

    /// <summary>The day that a file's name states, or null.</summary>
    public static DateOnly? DayOf(string name) =>
        name.Split('_') is [.., var date, _] && DateOnly.TryParseExact(date, "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out var day) ? day : null;

    public void Open()
    {
        foreach (var type in Types)
        {
            _tables.Add(type, new GzipTable(folder.PathOf(NameOf(type)), $"{FirstColumns},{Columns[type]}"));
        }
    }

    /// <summary>Makes the next book a snapshot.</summary>
    public void ForgetBook() => _lastBook = null;

    public void Write(OrderBook book, DateTimeOffset arrival)
    {
        var start = RowStart(StatedTime(book.Timestamp, arrival), arrival);
        var (bid, ask) = (Best(book.Bids), Best(book.Asks));
        if (_lastBook is null || bid != Best(_lastBook.Bids) || ask != Best(_lastBook.Asks))
        {
            _tables[Quotes].Append($"{start},{Text(ask?.Amount)},{Text(ask?.Price)},{Text(bid?.Price)},{Text(bid?.Amount)}\n");
        }

        // Hyperliquid sends only snapshots, and Tardis's files keep them so.
        var before = folder.Exchange == Symbols.Hyperliquid || arrival - _lastSnapshot >= SnapshotInterval ? null : _lastBook;
        _tables[Books].Append(before is null ? SnapshotRows(start, book) : ChangeRows(start, before, book));
        _lastSnapshot = before is null ? arrival : _lastSnapshot;
        _lastBook = book;
    }

    public void Write(MarketTrade trade, DateTimeOffset arrival) =>
        _tables[Trades].Append($"{RowStart(trade.Timestamp, arrival)},,{(trade.Side == Side.Buy ? "buy" : "sell")},{Text(trade.Price)},{Text(trade.Amount)}\n");

    public void Write(MarketPrices prices, DateTimeOffset arrival)
    {
        var start = RowStart(StatedTime(prices.Timestamp, arrival), arrival);
        var due = prices.NextFundingTime is { } time ? Text(GzipTable.Microseconds(time)) : "";
        _tables[Ticker].Append($"{start},{due},{Text(prices.FundingRate)},,,,{Text(prices.OraclePrice)},{Text(prices.MarkPrice)}\n");
    }

    public void Flush() => ForEach(table => table.Flush());

    public void Finish() => ForEach(table => table.Finish());

    public void Dispose() => ForEach(table => table.Dispose());

    private static BookLevel? Best(ImmutableArray<BookLevel> levels) => levels.IsEmpty ? null : levels[0];

    private static string Text(decimal? number) => number is { } value ? Decimals.Text(value) : "";

    private static string ChangeRows(string start, OrderBook before, OrderBook book) =>
        LevelRows($"{start},false", Changes(before.Bids, book.Bids), Changes(before.Asks, book.Asks));

    private static IEnumerable<BookLevel> Changes(ImmutableArray<BookLevel> before, ImmutableArray<BookLevel> after) =>
        before.ExceptBy(after.Select(level => level.Price), level => level.Price).Select(level => level with { Amount = 0 }).Concat(after.Except(before));

    private static string LevelRows(string start, IEnumerable<BookLevel> bids, IEnumerable<BookLevel> asks)
    {
        var rows = new StringBuilder();
        foreach (var (side, level) in bids.Select(level => ("bid", level)).Concat(asks.Select(level => ("ask", level))))
        {
            rows.AppendJoin(',', start, side, Text(level.Price), Text(level.Amount)).Append('\n');
        }

        return rows.ToString();
    }

    // A snapshot needs a row, so an empty book gets a level without size.
    private string SnapshotRows(string start, OrderBook book) =>
        LevelRows($"{start},true", book.Bids.IsEmpty && book.Asks.IsEmpty ? [new BookLevel { Price = rule.PriceTick, Amount = 0 }] : book.Bids, book.Asks);

    // dYdX's books and prices carry no time. The venue dates them by the block before, which would put a book ahead of the trades that made it.
    private DateTimeOffset StatedTime(DateTimeOffset reported, DateTimeOffset arrival) => folder.Exchange == RecordingFolder.Dydx || reported == default ? arrival : reported;

    private string RowStart(DateTimeOffset exchangeTime, DateTimeOffset arrival) =>
        FormattableString.Invariant($"{_rowStart},{GzipTable.Microseconds(exchangeTime)},{GzipTable.Microseconds(arrival)}");

    private string NameOf(string type) => folder.NameOf(type, day, rule.TradingPair);

    private void ForEach(Action<GzipTable> act)
    {
        foreach (var table in _tables.Values)
        {
            act(table);
        }
    }
}
