namespace TradingConnectors.Backtesting;

/// <summary>Tardis's two kinds of book file.</summary>
internal static class TardisBooks
{
    public static IEnumerable<MarketEvent> ReadSnapshots(FileReading reading, TableLayout header)
    {
        using var table = new Table(reading, header);
        var rows = new TardisRows(reading, table);
        var columns = FindLevels(table);
        var depth = columns.Count / 2;
        var sides = new BookSides();
        while (rows.MoveNext())
        {
            foreach (var (isBid, price, amount) in columns)
            {
                if (table.OptionalLevel(price, amount) is { } level)
                {
                    sides.Add(isBid, level);
                }
            }

            yield return sides.TakeBook(rows.Pair, rows.ExchangeTime, rows.ReceiveTime, rows.IsHyperliquid ? Math.Min(depth, sides.DepthOnHyperliquid ?? depth) : depth);
        }
    }

    public static IEnumerable<MarketEvent> ReadIncremental(FileReading reading, TableLayout header)
    {
        using var table = new Table(reading, header);
        var rows = new TardisRows(reading, table);
        var (snapshot, side, price, amount) = (table.Column("is_snapshot"), table.Column("side"), table.Column("price"), table.Column("amount"));
        var message = new Message(rows);
        while (rows.MoveNext())
        {
            var isSnapshot = table.Boolean(snapshot);
            if (message.EndsBeforeRow(isSnapshot))
            {
                yield return message.Take(isFollowedByDelta: !isSnapshot);
            }

            var isBid = table.Is(side, "bid") || (table.Is(side, "ask") ? false : throw table.Refusal(side, "bid or ask"));
            message.Add(isSnapshot, isBid, new BookLevel { Price = table.Price(price), Amount = table.Amount(amount) });
        }

        // The row that a kill cut off may have belonged to this message, and half a book is worse than none.
        if (message.HasRows && !table.HasDroppedPartOfLine)
        {
            yield return message.Take(isFollowedByDelta: false);
        }
    }

    private static List<(bool IsBid, int Price, int Amount)> FindLevels(Table table)
    {
        List<(bool, int, int)> columns = [];
        for (var level = 0; table.Layout.Has(Name("asks", level, "price")) || table.Layout.Has(Name("bids", level, "price")); level++)
        {
            columns.Add((true, table.Column(Name("bids", level, "price")), table.Column(Name("bids", level, "amount"))));
            columns.Add((false, table.Column(Name("asks", level, "price")), table.Column(Name("asks", level, "amount"))));
        }

        return columns;

        static string Name(string side, int level, string part) => FormattableString.Invariant($"{side}[{level}].{part}");
    }

    /// <summary>The rows that the exchange sent together.</summary>
    private sealed class Message(TardisRows rows)
    {
        private readonly BookSides _sides = new();
        private string _pair = "";
        private DateTimeOffset _exchangeTime;
        private DateTimeOffset _receiveTime;
        private bool _isSnapshot;
        private bool _feedHasDeltas;

        public bool HasRows { get; private set; }

        // Two of Hyperliquid's snapshots can arrive in one microsecond. Some other exchanges give each level its own time.
        public bool EndsBeforeRow(bool isSnapshot) =>
            HasRows && (rows.ReceiveTime != _receiveTime || isSnapshot != _isSnapshot || rows.Pair != _pair || (rows.ExchangeTime != _exchangeTime && rows.IsHyperliquid));

        public void Add(bool isSnapshot, bool isBid, BookLevel level)
        {
            _exchangeTime = HasRows ? Times.Max(_exchangeTime, rows.ExchangeTime) : rows.ExchangeTime;
            _receiveTime = rows.ReceiveTime;
            _pair = rows.Pair;
            _isSnapshot = isSnapshot;
            _sides.Add(isBid, level);
            HasRows = true;
        }

        public MarketEvent Take(bool isFollowedByDelta)
        {
            HasRows = false;
            _feedHasDeltas |= isFollowedByDelta;
            return _isSnapshot
                ? _sides.TakeBook(_pair, _exchangeTime, _receiveTime, rows.IsHyperliquid && !_feedHasDeltas ? _sides.DepthOnHyperliquid : null)
                : _sides.TakeDelta(_pair, _exchangeTime, _receiveTime);
        }
    }
}
