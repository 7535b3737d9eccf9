using static TradingConnectors.Backtesting.ReportFormat;

namespace TradingConnectors.Backtesting;

/// <summary>The warnings that follow from a run's own figures, whether it was live or simulated.</summary>
internal static class RunWarnings
{
    public const string LiquidatedCode = "LIQUIDATED";

    private const int MinFills = 30;
    private const decimal MaxFailedShare = 0.2m;

    private static readonly TimeSpan MinLength = TimeSpan.FromDays(30);

    public static IEnumerable<ReportWarning> Of(ReportContent content) =>
        [.. Liquidations(content), .. Activity(content), .. Length(content), .. content.Markets.SelectMany(market => OfMarket(content, market)), .. Currencies(content)];

    private static IEnumerable<ReportWarning> Liquidations(ReportContent content) => content.Markets.Where(market => market.Liquidations > 0).Select(market =>
        new ReportWarning(LiquidatedCode, $"The position in {content.NameOf(market)} was liquidated{(market.Liquidations > 1 ? $" in {Count(market.Liquidations)} fills, the first" : "")} at {Time(market.LiquidationPrices[0].Time)} UTC."));

    private static IEnumerable<ReportWarning> Activity(ReportContent content)
    {
        var fills = content.Summary.Fills;
        if (fills == 0)
        {
            yield return new("NO_FILLS", content.Orders == 0 ? "No order was placed, and nothing was filled." : $"Nothing was filled, after {Count(content.Orders, "order")}.");
        }
        else if (fills < MinFills)
        {
            yield return new("FEW_FILLS", $"With {Count(fills, "fill")}, the result says little about the strategy.");
        }

        var failed = content.FailedOrders.Values.Sum();
        if (failed > content.Orders * MaxFailedShare)
        {
            var (reason, count) = content.FailedOrders.MaxBy(each => each.Value);
            yield return new("FAILED_ORDERS", $"{Count(failed)} of {Count(content.Orders, "order")} failed, {Count(count)} of them with the reason {Code(reason)}.");
        }
    }

    private static IEnumerable<ReportWarning> Length(ReportContent content)
    {
        var length = content.Summary.End - content.Summary.Start;
        if (length < MinLength)
        {
            var error = content is { Periods: { } periods, Summary.Sharpe: not null } ? $" Chance alone moves the Sharpe ratio of such a run by about {Ratio(periods.SharpeError)}." : "";
            yield return new("SHORT_PERIOD", $"The run covers {Duration(length)}, which is too short to tell skill from luck.{error}");
        }
    }

    private static IEnumerable<ReportWarning> OfMarket(ReportContent content, MarketFigures market)
    {
        var profit = market.Profit;
        if (profit.Position != 0)
        {
            var value = profit.Unrealized is { } open ? $"The profit includes its unrealized {SignedMoney(open)}, but not the cost of closing it." : "The profit leaves out what it has gained or lost.";
            yield return new("OPEN_POSITION", $"A position of {Amount(profit.Position)} in {content.NameOf(market)} is open at the end. {value}");
        }

        foreach (var (asset, fee) in profit.OtherFees.OrderBy(each => each.Key, StringComparer.Ordinal))
        {
            yield return new("UNPRICED_FEES", $"The profit leaves out fees of {Amount(fee)} {asset} on {content.NameOf(market)}.");
        }

        if (profit.IsEstimated)
        {
            yield return new("ESTIMATED", $"The profit of {content.NameOf(market)} is estimated, because its position moved by a fill that the bot has not seen.");
        }
    }

    private static IEnumerable<ReportWarning> Currencies(ReportContent content)
    {
        var quotes = content.Markets.Where(market => market.Profit.Volume > 0).Select(market => market.TradingPair.Split('-', '/')[^1].ToUpperInvariant()).Distinct().ToList();
        if (quotes.Count > 1 && !quotes.TrueForAll(quote => quote.Contains("USD", StringComparison.Ordinal)))
        {
            yield return new("MIXED_CURRENCIES", $"The totals add {string.Join(" and ", quotes)} at face value. Read each market's own figures instead.");
        }
    }
}
