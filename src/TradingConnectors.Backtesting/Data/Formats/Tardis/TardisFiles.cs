namespace TradingConnectors.Backtesting;

/// <summary>Tardis's CSV files, and the funding history that the recorder writes beside them.</summary>
internal static class TardisFiles
{
    private static readonly string[] ExchangesWithHourlyFunding = [Symbols.Hyperliquid, "dydx", "dydx-v4", "local"];

    public static FileFormat? Of(TableLayout header) => header switch
    {
        _ when header.Has("is_snapshot") => new("tardis-incremental-book", reading => TardisBooks.ReadIncremental(reading, header)),
        _ when header.Has("asks[0].price") || header.Has("bids[0].price") => new("tardis-book-snapshot", reading => TardisBooks.ReadSnapshots(reading, header)),
        _ when header.Has("ask_price") || header.Has("bid_price") => new("tardis-quotes", reading => ReadQuotes(reading, header)),
        _ when header.Has("mark_price") || header.Has("funding_rate") => new("tardis-derivative-ticker", reading => ReadTicker(reading, header)),
        _ when header.Has("side") || header.Has("amount") => new("tardis-trades", reading => ReadTrades(reading, header)),
        _ => null,
    };

    public static FileFormat FundingHistory(TableLayout header) => new("funding-history", reading => ReadFundingHistory(reading, header));

    public static DateTimeOffset NextHour(DateTimeOffset time) => time.AddTicks(TimeSpan.TicksPerHour - (time.UtcTicks % TimeSpan.TicksPerHour));

    private static IEnumerable<MarketEvent> ReadTrades(FileReading reading, TableLayout header)
    {
        using var table = new Table(reading, header);
        var rows = new TardisRows(reading, table);

        // Tardis's liquidations have the same columns, but repeat trades that the file of trades already has.
        if (Path.GetFileName(reading.Path).Contains("_liquidations_", StringComparison.OrdinalIgnoreCase))
        {
            throw new UnknownFormatException("this is Tardis's list of liquidations, which is not read");
        }

        var (id, side, price, amount) = (header.Find("id"), table.Column("side"), table.Column("price"), table.Column("amount"));
        while (rows.MoveNext())
        {
            if (table.Is(side, "unknown") || table.Amount(amount) is not (> 0 and var traded))
            {
                continue;
            }

            yield return new TradeEvent
            {
                TradingPair = rows.Pair,
                ExchangeTime = rows.ExchangeTime,
                ReceiveTime = rows.ReceiveTime,
                Side = table.Is(side, "buy") ? Side.Buy : table.Is(side, "sell") ? Side.Sell : throw table.Refusal(side, "buy, sell or unknown"),
                Price = table.Price(price),
                Amount = traded,
                TradeId = table.Id(id),
            };
        }
    }

    private static IEnumerable<MarketEvent> ReadQuotes(FileReading reading, TableLayout header)
    {
        using var table = new Table(reading, header);
        var rows = new TardisRows(reading, table);
        var (bidPrice, bidAmount, askPrice, askAmount) = (table.Column("bid_price"), table.Column("bid_amount"), table.Column("ask_price"), table.Column("ask_amount"));
        while (rows.MoveNext())
        {
            yield return new QuoteEvent
            {
                TradingPair = rows.Pair,
                ExchangeTime = rows.ExchangeTime,
                ReceiveTime = rows.ReceiveTime,
                Bid = table.OptionalLevel(bidPrice, bidAmount),
                Ask = table.OptionalLevel(askPrice, askAmount),
            };
        }
    }

    private static IEnumerable<MarketEvent> ReadTicker(FileReading reading, TableLayout header)
    {
        using var table = new Table(reading, header);
        var rows = new TardisRows(reading, table);
        var (due, rate) = (table.Column("funding_timestamp"), table.Column("funding_rate"));
        var (mark, index, last) = (table.Column("mark_price"), table.Column("index_price"), table.OptionalColumn("last_price"));
        while (rows.MoveNext())
        {
            // A day's first rows may come before any price.
            if ((table.OptionalPrice(mark) ?? table.OptionalPrice(index) ?? table.OptionalPrice(last)) is not { } price)
            {
                continue;
            }

            DateTimeOffset? usualDue = ExchangesWithHourlyFunding.Contains(reading.Exchange) ? NextHour(rows.ExchangeTime) : null;
            yield return new MarkEvent
            {
                TradingPair = rows.Pair,
                ExchangeTime = rows.ExchangeTime,
                ReceiveTime = rows.ReceiveTime,
                MarkPrice = price,
                OraclePrice = table.OptionalPrice(index),
                FundingRate = table.IsMissing(rate) ? null : table.Rate(rate),
                NextFundingTime = table.IsMissing(due) ? usualDue : table.Time(due),
            };
        }
    }

    private static IEnumerable<MarketEvent> ReadFundingHistory(FileReading reading, TableLayout header)
    {
        using var table = new Table(reading, header);
        var rows = new TardisRows(reading, table, exchangeTime: "funding_time", receiveTime: "funding_time");
        var (rate, price) = (table.Column("funding_rate"), table.OptionalColumn("price"));
        while (rows.MoveNext())
        {
            yield return new FundingEvent { TradingPair = rows.Pair, ExchangeTime = rows.ExchangeTime, Rate = table.Rate(rate), Price = table.OptionalPrice(price) };
        }
    }
}
