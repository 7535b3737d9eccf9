using TradingConnectors.Engine;

namespace TradingConnectors.Local;

/// <summary>An exchange's markets. The list is replaced as a whole, so reading needs no lock.</summary>
internal sealed class MarketList
{
    private volatile LocalMarket[] _markets = [];

    public IReadOnlyList<LocalMarket> All => _markets;

    public void Add(LocalMarket market) => _markets = [.. _markets, market];

    /// <summary>Finds a pair in any letter case.</summary>
    public LocalMarket? Find(string pair) => Array.Find(_markets, market => market.Pair.Equals(pair, StringComparison.OrdinalIgnoreCase));

    /// <exception cref="ArgumentException">There is no such pair, in any letter case.</exception>
    public LocalMarket Get(string pair)
    {
        ArgumentNullException.ThrowIfNull(pair);
        return Find(pair) ?? throw new ArgumentException($"The local exchange has no pair '{pair}'. It lists {string.Join(", ", _markets.Select(market => market.Pair))}.");
    }

    public LocalMarket Get(MarketId id) => _markets.First(market => market.Id == id);
}
