using TradingConnectors.Local;
using TradingConnectors.Venues;

namespace TradingConnectors.Strategies.Testing;

/// <summary>The rest of the market in a test: it bids and offers one tick from the price, in more size than any test needs.</summary>
internal sealed class Counterparty
{
    /// <summary>The quotes take turns among so many accounts, so that a move in every block stays within the exchange's rate limits.</summary>
    private const int Accounts = 16;

    private const decimal Funds = 1_000_000_000_000m;
    private const decimal QuoteValue = 100_000_000m;

    private readonly LocalExchange _exchange;
    private readonly Dictionary<string, (string Account, List<ExchangeOrderId> Ids)> _quotes = [];
    private readonly Venue _venue;
    private int _moves;

    public Counterparty(LocalExchange exchange)
    {
        _exchange = exchange;
        _venue = exchange.MarketDataVenue();
        foreach (var rule in Rules())
        {
            MoveTo(rule.TradingPair, exchange.GetOraclePrice(rule.TradingPair));
        }
    }

    /// <summary>Has the next block move the mark price and the quotes. These trade with every order that they cross.</summary>
    public void MoveTo(string tradingPair, decimal price)
    {
        _exchange.SetPrice(tradingPair, price);
        var rule = RuleOf(tradingPair);
        if (_quotes.TryGetValue(rule.TradingPair, out var old))
        {
            old.Ids.Intersect(_exchange.GetOpenOrderIds(old.Account)).ToList().ForEach(_exchange.Cancel);
        }

        var account = FormattableString.Invariant($"market maker {_moves++ % Accounts}");
        _exchange.SetBalance(account, Funds);
        _quotes[rule.TradingPair] = (account, [Quote(account, rule, Side.Sell, price + rule.PriceTick)]);
        if (price >= 2 * rule.PriceTick)
        {
            _quotes[rule.TradingPair].Ids.Add(Quote(account, rule, Side.Buy, price - rule.PriceTick));
        }
    }

    /// <summary>Has the next block end with a public trade of the smallest size.</summary>
    public void Print(string tradingPair, decimal price) => _exchange.AddTrade(tradingPair, Side.Buy, price, RuleOf(tradingPair).AmountStep);

    /// <summary>Whether the exchange keeps candles of this interval itself, so that they need not be built from shorter ones.</summary>
    public bool HasCandles(TimeSpan interval) => _venue.CandleIntervals.Contains(interval);

    private ExchangeOrderId Quote(string account, TradingRule rule, Side side, decimal price) =>
        _exchange.Place(account, new OrderRequest { TradingPair = rule.TradingPair, Side = side, Price = price, Amount = Math.Max(rule.AmountStep, QuoteValue / price) });

    private TradingRule RuleOf(string tradingPair) => Rules().First(rule => rule.TradingPair.Equals(tradingPair, StringComparison.OrdinalIgnoreCase));

    // A local venue has its answer by the time that it returns.
    private IReadOnlyList<TradingRule> Rules() => _venue.GetTradingRulesAsync(CancellationToken.None).GetAwaiter().GetResult();
}
