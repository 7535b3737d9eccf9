using System.Text.Json.Serialization;

namespace TradingConnectors.Soak.Bots;

[JsonConverter(typeof(JsonStringEnumConverter<ServedKind>))]
internal enum ServedKind
{
    Book,
    Mark,
    Balance,
}

/// <summary>The best prices with their amounts, which are seldom the same twice.</summary>
internal sealed record BookTop(decimal? Bid, decimal? BidAmount, decimal? Ask, decimal? AskAmount);

/// <summary>What a connector passed as fresh at one time, and the time that it gave for it.</summary>
internal sealed record Served(ServedKind Kind, DateTimeOffset At, DateTimeOffset Timestamp)
{
    /// <summary>Whether this connector has ever had a book that was new by the true clock, and so must know the exchange's time.</summary>
    public bool KnowsTime { get; init; }

    public BookTop? Top { get; init; }

    /// <summary>The mark or the balance.</summary>
    public decimal Value { get; init; }

    /// <summary>Reads as a strategy would. The time has to be taken before, so that a pause of the process ages nothing.</summary>
    public static List<Served> By(Connector connector, string pair, DateTimeOffset now)
    {
        List<Served> served = [];
        if (connector.GetOrderBook(pair) is { } book)
        {
            var (bid, ask) = (book.Bids.Cast<BookLevel?>().FirstOrDefault(), book.Asks.Cast<BookLevel?>().FirstOrDefault());
            served.Add(new(ServedKind.Book, now, book.Timestamp) { Top = new(bid?.Price, bid?.Amount, ask?.Price, ask?.Amount) });
        }

        if (connector.GetPrices(pair) is { } prices)
        {
            served.Add(new(ServedKind.Mark, now, prices.Timestamp) { Value = prices.MarkPrice });
        }

        if (connector.GetBalance("USDC") is { IsStale: false } balance)
        {
            served.Add(new(ServedKind.Balance, now, balance.Timestamp) { Value = balance.Total });
        }

        return served;
    }
}
