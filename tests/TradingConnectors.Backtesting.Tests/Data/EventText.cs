using static System.FormattableString;

namespace TradingConnectors.Backtesting.Tests.Data;

/// <summary>An event as one short line. Times are seconds from <see cref="Rows.Start"/>: the exchange's, then the receive time if that differs.</summary>
internal static class EventText
{
    public static string Of(MarketEvent next)
    {
        var time = next.ReceiveTime == next.ExchangeTime ? Seconds(next.ExchangeTime) : $"{Seconds(next.ExchangeTime)}>{Seconds(next.ReceiveTime)}";
        return $"{time} {next.TradingPair} {Content(next)}".TrimEnd();
    }

    private static string Content(MarketEvent next) => next switch
    {
        BookEvent book => Invariant($"book{book.Depth} {Levels(book.Bids)}|{Levels(book.Asks)}"),
        BookDeltaEvent delta => $"delta {Levels(delta.Bids)}|{Levels(delta.Asks)}",
        QuoteEvent quote => $"{(quote.IsWholeBook ? "top" : "quote")} {Level(quote.Bid)}|{Level(quote.Ask)}",
        TradeEvent trade => Invariant($"{trade.Side} {trade.Amount}@{trade.Price} {trade.TradeId}"),
        MarkEvent mark => Invariant($"mark {mark.MarkPrice} {mark.OraclePrice} {mark.FundingRate} {(mark.NextFundingTime is { } due ? Seconds(due) : "")}"),
        FundingEvent funding => Invariant($"funding {funding.Rate} {funding.Price}"),
        CandleEvent { Candle: var candle } => Invariant($"candle from {Seconds(candle.OpenTime)} {candle.Open} {candle.High} {candle.Low} {candle.Close} {candle.Volume}"),
        _ => "gap",
    };

    private static string Seconds(DateTimeOffset time) => Invariant($"{(decimal)(time - Rows.Start).Ticks / TimeSpan.TicksPerSecond}");

    private static string Levels(IEnumerable<BookLevel> levels) => string.Join(",", levels.Select(level => Level(level)));

    private static string Level(BookLevel? level) => level is { } found ? Invariant($"{found.Amount}@{found.Price}") : "";
}
