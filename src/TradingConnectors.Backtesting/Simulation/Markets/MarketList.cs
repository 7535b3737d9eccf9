namespace TradingConnectors.Backtesting;

/// <summary>The markets of a simulated exchange, in the order of their listing.</summary>
internal sealed class MarketList(Func<TradingRule, SimulatedMarket> create)
{
    private readonly OrderedDictionary<string, SimulatedMarket> _markets = [];

    public IReadOnlyList<SimulatedMarket> All => _markets.Values;

    public SimulatedMarket? Find(string tradingPair) => _markets.TryGetValue(tradingPair, out var market) ? market : null;

    public SimulatedMarket Get(string tradingPair) => Find(tradingPair) ?? throw new InvalidOperationException($"the data has no market {tradingPair}.");

    /// <summary>Lists the markets that are new, and changes the rules of the others. None is ever removed, since it may have a position.</summary>
    public void SetRules(IEnumerable<TradingRule> rules)
    {
        foreach (var rule in rules)
        {
            if (Find(rule.TradingPair) is { } market)
            {
                market.Rule = rule;
            }
            else
            {
                _markets.Add(rule.TradingPair, create(rule));
            }
        }
    }
}
