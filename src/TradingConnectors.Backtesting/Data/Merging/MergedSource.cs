namespace TradingConnectors.Backtesting;

/// <summary>Several sources as one.</summary>
internal sealed class MergedSource(MarketDataSource[] parts) : MarketDataSource
{
    public override string Name => string.Join(", ", parts.Select(part => part.Name));

    public override IReadOnlyList<TradingRule> TradingRules =>
        [.. parts.SelectMany(part => part.TradingRules).DistinctBy(rule => rule.TradingPair, StringComparer.OrdinalIgnoreCase)];

    public override IReadOnlyList<string> Notes => [.. parts.SelectMany(part => part.Notes)];

    public override IEnumerable<MarketEvent> Read()
    {
        var trades = new Dictionary<string, RecentTrades>();
        var withBooks = new HashSet<string>();
        foreach (var feed in TimeMerge.Read(Array.ConvertAll(parts, part => new Feed(part.Name, DateTimeOffset.MinValue, part.Read()))))
        {
            var next = feed.Current;
            switch (next)
            {
                case TradeEvent trade when !RecentOf(trades, trade.TradingPair).Add(trade):
                    continue;
                case BookEvent:
                    withBooks.Add(next.TradingPair);
                    break;
                case GapEvent:
                    withBooks.Remove(next.TradingPair);
                    break;

                // Its own source has no deeper book, but another has.
                case QuoteEvent { IsWholeBook: true } quote when withBooks.Contains(quote.TradingPair):
                    next = BookContinuity.Copy(quote, isWholeBook: false);
                    break;
            }

            yield return next;
        }
    }

    private protected override IEnumerable<MarketDescription> FindMarkets() =>
        parts.SelectMany(part => part.DescribeMarkets())
            .OrderBy(market => market.Start)
            .GroupBy(market => market.TradingPair, StringComparer.OrdinalIgnoreCase)
            .Select(markets => Combine([.. markets]));

    private static RecentTrades RecentOf(Dictionary<string, RecentTrades> trades, string pair)
    {
        if (!trades.TryGetValue(pair, out var recent))
        {
            recent = new RecentTrades();
            trades.Add(pair, recent);
        }

        return recent;
    }

    private MarketDescription Combine(List<MarketDescription> markets)
    {
        var given = TradingRules.FirstOrDefault(rule => rule.TradingPair.Equals(markets[0].TradingPair, StringComparison.OrdinalIgnoreCase));

        // Mark prices and funding say little about the tick, and nothing about the step.
        var traded = markets.Find(market => market.HasBooks || market.HasTrades || market.CandleInterval is not null) ?? markets[0];
        return markets[0] with
        {
            Rule = (given ?? traded.Rule) with { TradingPair = markets[0].TradingPair },
            IsRuleInferred = given is null,
            Exchange = markets.Select(market => market.Exchange).FirstOrDefault(exchange => exchange is not null),
            HasBooks = markets.Exists(market => market.HasBooks),
            HasTrades = markets.Exists(market => market.HasTrades),
            CandleInterval = markets.Min(market => market.CandleInterval),
        };
    }
}
