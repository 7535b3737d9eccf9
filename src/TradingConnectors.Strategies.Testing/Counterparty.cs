using TradingConnectors.Local;

namespace TradingConnectors.Strategies.Testing;

/// <summary>The rest of the market in a test: an account that bids and offers one tick from the price, in more size than any test needs.</summary>
internal sealed class Counterparty
{
    private const string Account = "the market";
    private const decimal Funds = 1_000_000_000_000m;
    private const decimal QuoteValue = 100_000_000m;

    private readonly LocalExchange _exchange;
    private readonly Dictionary<string, List<ExchangeOrderId>> _quotes = [];

    public Counterparty(LocalExchange exchange)
    {
        _exchange = exchange;
        exchange.SetBalance(Account, Funds);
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
        _quotes.GetValueOrDefault(rule.TradingPair)?.Intersect(_exchange.GetOpenOrderIds(Account)).ToList().ForEach(_exchange.Cancel);
        _quotes[rule.TradingPair] = [Quote(rule, Side.Sell, price + rule.PriceTick)];
        if (price >= 2 * rule.PriceTick)
        {
            _quotes[rule.TradingPair].Add(Quote(rule, Side.Buy, price - rule.PriceTick));
        }
    }

    /// <summary>Has the next block end with a public trade of the smallest size.</summary>
    public void Print(string tradingPair, decimal price) => _exchange.AddTrade(tradingPair, Side.Buy, price, RuleOf(tradingPair).AmountStep);

    private ExchangeOrderId Quote(TradingRule rule, Side side, decimal price) =>
        _exchange.Place(Account, new OrderRequest { TradingPair = rule.TradingPair, Side = side, Price = price, Amount = Math.Max(rule.AmountStep, QuoteValue / price) });

    private TradingRule RuleOf(string tradingPair) => Rules().First(rule => rule.TradingPair.Equals(tradingPair, StringComparison.OrdinalIgnoreCase));

    // A local venue has its answer by the time that it returns.
    private IReadOnlyList<TradingRule> Rules() => _exchange.Venue(Account).GetTradingRulesAsync(CancellationToken.None).GetAwaiter().GetResult();
}
