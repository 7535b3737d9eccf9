namespace TradingConnectors.Backtesting;

/// <summary>A table whose rows begin with an exchange, a symbol and two times. It skips the rows of markets that are not wanted.</summary>
internal sealed class TardisRows(FileReading reading, Table table, string exchangeTime = "timestamp", string receiveTime = "local_timestamp")
{
    private readonly int _exchange = table.Column("exchange");
    private readonly int _symbol = table.Column("symbol");
    private readonly int _exchangeTime = table.Column(exchangeTime);
    private readonly int _receiveTime = table.Column(receiveTime);

    public string Pair { get; private set; } = "";

    public DateTimeOffset ExchangeTime { get; private set; }

    public DateTimeOffset ReceiveTime { get; private set; }

    public bool IsHyperliquid => reading.Exchange == Symbols.Hyperliquid;

    /// <summary>Takes the exchange from a table's first row, and checks that each later row has the same.</summary>
    public static void ReadExchange(FileReading reading, Table table, int column)
    {
        reading.Exchange ??= table[column].IsEmpty ? throw table.Refusal(column, "a name") : Symbols.Check(table[column].ToString(), "exchange").ToLowerInvariant();
        if (!table.Is(column, reading.Exchange))
        {
            throw table.Refusal(column, $"{reading.Exchange}, as in the rows above; keep each exchange in its own file");
        }
    }

    public bool MoveNext()
    {
        while (table.MoveNext())
        {
            ReadExchange(reading, table, _exchange);
            if (reading.PairOf(table[_symbol]) is { } pair)
            {
                Pair = pair;
                ExchangeTime = table.Time(_exchangeTime);
                ReceiveTime = reading.InOrder(table.Time(_receiveTime));
                return true;
            }
        }

        return false;
    }
}
