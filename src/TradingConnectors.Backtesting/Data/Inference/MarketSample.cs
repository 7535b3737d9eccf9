namespace TradingConnectors.Backtesting;

/// <summary>The first events of one market, from which its tick and step are inferred.</summary>
internal sealed class MarketSample(MarketEvent first)
{
    public const int MaxEvents = 100_000;

    private const int Size = 100;
    private const int MaxPriceDecimals = 12;
    private const int MaxAmountDecimals = 8;
    private const int PricesToProveTick = 10;
    private const decimal MaxStepValue = 10;

    // The coarsest real steps, such as 0.001 bitcoin, are worth less than this.
    private const decimal MaxCredibleStepValue = 200;

    private readonly HashSet<decimal> _prices = [];
    private readonly HashSet<decimal> _amounts = [];
    private decimal? _markPrice;
    private int _count;
    private bool _hasBooks;
    private bool _hasTrades;
    private TimeSpan? _candleInterval;

    public string TradingPair => first.TradingPair;

    public bool IsFull => _count >= Size;

    public static List<MarketSample> Of(IEnumerable<MarketEvent> events)
    {
        var samples = new OrderedDictionary<string, MarketSample>(StringComparer.OrdinalIgnoreCase);
        foreach (var next in events)
        {
            if (!samples.TryGetValue(next.TradingPair, out var sample))
            {
                sample = new MarketSample(next);
                samples.Add(next.TradingPair, sample);
            }

            sample.Add(next);
        }

        return [.. samples.Values];
    }

    public MarketDescription Describe(IEnumerable<TradingRule> rules)
    {
        var given = rules.FirstOrDefault(rule => rule.TradingPair.Equals(TradingPair, StringComparison.OrdinalIgnoreCase));
        return new MarketDescription(given is null ? InferRule() : given with { TradingPair = TradingPair })
        {
            IsRuleInferred = given is null,
            Start = first.ReceiveTime,
            HasBooks = _hasBooks,
            HasTrades = _hasTrades,
            CandleInterval = _candleInterval,
        };
    }

    private static decimal LastDigitOf(IEnumerable<decimal> values, int maxDecimals)
    {
        var decimals = values.Select(value => (int)Decimals.Trim(value).Scale).DefaultIfEmpty(maxDecimals).Max();
        return new decimal(1, 0, 0, isNegative: false, (byte)Math.Min(decimals, maxDecimals));
    }

    private void Add(MarketEvent next)
    {
        _hasBooks |= next is BookEvent or BookDeltaEvent or QuoteEvent;
        _hasTrades |= next is TradeEvent;
        _candleInterval ??= (next as CandleEvent)?.Candle.Interval;
        _markPrice ??= (next as MarkEvent)?.MarkPrice;
        if (IsFull)
        {
            return;
        }

        switch (next)
        {
            case BookEvent book:
                Add(book.Bids.Concat(book.Asks));
                break;
            case BookDeltaEvent delta:
                Add(delta.Bids.Concat(delta.Asks));
                break;
            case QuoteEvent quote:
                Add(new[] { quote.Bid, quote.Ask }.OfType<BookLevel>());
                break;
            case TradeEvent trade:
                Add([new BookLevel { Price = trade.Price, Amount = trade.Amount }]);
                break;
            case CandleEvent { Candle: var candle }:
                Add(new[] { candle.Open, candle.High, candle.Low, candle.Close }.Select(price => new BookLevel { Price = price, Amount = candle.Volume }));
                break;
        }
    }

    private void Add(IEnumerable<BookLevel> levels)
    {
        _count++;
        foreach (var level in levels)
        {
            _prices.Add(level.Price);
            _amounts.Add(level.Amount);
        }
    }

    private TradingRule InferRule()
    {
        HashSet<decimal> prices = _prices.Count == 0 && _markPrice is { } mark ? [mark] : _prices;
        return new TradingRule { TradingPair = TradingPair, PriceTick = InferTick(prices), AmountStep = InferStep(prices) };
    }

    // A few prices may all end in 5 by chance, so a tick such as 0.5 or 0.25 takes more evidence.
    private static decimal InferTick(HashSet<decimal> prices)
    {
        var digit = LastDigitOf(prices, MaxPriceDecimals);
        if (prices.Count < PricesToProveTick || digit == 1)
        {
            return digit;
        }

        decimal[] ticks = [25 * digit, 5 * digit];
        return ticks.FirstOrDefault(tick => tick < 1 && prices.All(price => price % tick == 0), digit);
    }

    // Amounts are often contracts, dollars or rounded volumes, and a step of a whole bitcoin, or a tenth of one, would refuse most orders.
    private decimal InferStep(HashSet<decimal> prices)
    {
        var step = LastDigitOf(_amounts, MaxAmountDecimals);
        var price = prices.DefaultIfEmpty().Min();
        if (step < 1 && step * price <= MaxCredibleStepValue)
        {
            return step;
        }

        while (step * price > MaxStepValue && step.Scale < MaxAmountDecimals)
        {
            step /= 10;
        }

        return step;
    }
}
