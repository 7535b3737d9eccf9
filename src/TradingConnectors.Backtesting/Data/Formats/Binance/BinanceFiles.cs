namespace TradingConnectors.Backtesting;

/// <summary>Binance's public data. Older files, and all for spot, have no header. None names its symbol.</summary>
internal static class BinanceFiles
{
    private const string SpotColumn = "is_best_match";

    private static readonly string[] Klines = ["open_time", "open", "high", "low", "close", "volume", "close_time", "quote_volume", "count", "taker_buy_volume", "taker_buy_quote_volume", "ignore"];
    private static readonly string[] Trades = ["id", "price", "qty", "quote_qty", "time", "is_buyer_maker"];
    private static readonly string[] AggregateTrades = ["agg_trade_id", "price", "quantity", "first_trade_id", "last_trade_id", "transact_time", "is_buyer_maker"];
    private static readonly string[] BookTicker = ["update_id", "best_bid_price", "best_bid_qty", "best_ask_price", "best_ask_qty", "transaction_time", "event_time"];

    public static FileFormat Of(TableLayout header) => header switch
    {
        _ when header.Has("open") => CandleTable.Format("binance-klines", header),
        _ when header.Has("best_bid_price") => new("binance-book-ticker", reading => ReadQuotes(reading, header)),
        _ => new(header.Has("agg_trade_id") ? "binance-agg-trades" : "binance-trades", reading => ReadTrades(reading, header)),
    };

    /// <summary>The format of a file whose first row this is, if it has the shape of one of Binance's.</summary>
    public static FileFormat? WithoutHeader(char separator, int linesBefore, string[] cells)
    {
        var row = cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];

        // After pandas's index comes an id or a time, whereas after Binance's own first column comes a price with decimals.
        var hasIndex = row is ["0", var second, ..] && second.All(char.IsAsciiDigit);
        if (NamesOf(hasIndex ? row[1..] : row) is not { } names)
        {
            return null;
        }

        return Of(new TableLayout(separator, linesBefore, hasIndex ? ["", .. names] : names));
    }

    private static string[]? NamesOf(string[] row)
    {
        bool IsTime(int column) => (Numbers.TryParse(row[column], '.', out var number) || Numbers.TryParse(row[column], ',', out number)) && Epochs.FromNumber(number) is not null;
        bool IsBoolean(int column) => row[column].Length > 1 && Table.TryBoolean(row[column]) is not null;

        return row.Length switch
        {
            12 when IsTime(0) && IsTime(6) => Klines,
            6 or 7 when IsTime(4) && IsBoolean(5) => row.Length == 6 ? Trades : [.. Trades, SpotColumn],
            7 or 8 when IsTime(5) && IsBoolean(6) => row.Length == 7 ? AggregateTrades : [.. AggregateTrades, SpotColumn],
            7 when IsTime(5) && IsTime(6) => BookTicker,
            _ => null,
        };
    }

    private static string? PairOf(FileReading reading, TableLayout header)
    {
        var isCoinMargined = Path.GetFileName(reading.Path).Contains("USD_", StringComparison.Ordinal);
        reading.Exchange = header.Has(SpotColumn) ? Symbols.BinanceSpot : isCoinMargined ? Symbols.BinanceCoinMargined : Symbols.BinanceFutures;
        return reading.PairFromName();
    }

    private static IEnumerable<MarketEvent> ReadTrades(FileReading reading, TableLayout header)
    {
        using var table = new Table(reading, header);
        var (id, time, isBuyerMaker) = (header.Find("id", "agg_trade_id"), table.Column("time", "transact_time"), table.Column("is_buyer_maker"));
        var (price, amount) = (table.Column("price"), table.Column("qty", "quantity"));
        var pair = PairOf(reading, header);
        while (pair is not null && table.MoveNext())
        {
            if (table.Amount(amount) is > 0 and var traded)
            {
                yield return new TradeEvent
                {
                    TradingPair = pair,
                    ExchangeTime = reading.InOrder(table.Time(time)),
                    Side = table.Boolean(isBuyerMaker) ? Side.Sell : Side.Buy,
                    Price = table.Price(price),
                    Amount = traded,
                    TradeId = table.Id(id),
                };
            }
        }
    }

    private static IEnumerable<MarketEvent> ReadQuotes(FileReading reading, TableLayout header)
    {
        using var table = new Table(reading, header);
        var (bidPrice, bidAmount, askPrice, askAmount) = (table.Column("best_bid_price"), table.Column("best_bid_qty"), table.Column("best_ask_price"), table.Column("best_ask_qty"));
        var (happened, sent) = (table.Column("transaction_time"), table.Column("event_time"));
        var pair = PairOf(reading, header);
        while (pair is not null && table.MoveNext())
        {
            yield return new QuoteEvent
            {
                TradingPair = pair,
                ExchangeTime = table.Time(happened),
                ReceiveTime = reading.InOrder(table.Time(sent)),
                Bid = table.OptionalLevel(bidPrice, bidAmount),
                Ask = table.OptionalLevel(askPrice, askAmount),
            };
        }
    }
}
