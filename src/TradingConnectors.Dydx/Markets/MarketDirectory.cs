using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>Every market that the indexer has listed. It is thread-safe.</summary>
internal sealed class MarketDirectory(ILogger logger)
{
    private readonly ConcurrentDictionary<string, Market> _markets = new();

    /// <summary>A market whose rule has been given out.</summary>
    public Market this[string tradingPair] => _markets[tradingPair];

    public bool IsWoundUp(string tradingPair) => _markets.GetValueOrDefault(tradingPair) is { IsWoundUp: true };

    /// <summary>Takes a fresh list, and returns the rules of the markets in it that can be traded.</summary>
    public IReadOnlyList<TradingRule> Load(WireMarkets list)
    {
        var listed = new List<Market>();
        Items.TryEach(list.Markets.Values, logger, row => listed.Add(Market.From(row.Read(WireJson.Default.WireMarket))));
        listed.ForEach(market => _markets[market.TradingPair] = market);
        return [.. listed.Where(market => !market.IsWoundUp).Select(market => market.Rule)];
    }
}
