using System.Collections.Frozen;
using TradingConnectors.Venues;

namespace TradingConnectors;

/// <summary>The venue's trading rules. They are replaced as a whole, so reading needs no lock.</summary>
internal sealed class MarketCatalog(string venue)
{
    private volatile FrozenDictionary<string, TradingRule> _exact = FrozenDictionary<string, TradingRule>.Empty;

    public IReadOnlyList<TradingRule> All => [.. _exact.Values.OrderBy(rule => rule.TradingPair, StringComparer.Ordinal)];

    public void Replace(IReadOnlyList<TradingRule> rules) => _exact = rules
        .Where(rule => rule is { PriceTick: > 0, AmountStep: > 0 })
        .DistinctBy(rule => rule.TradingPair)
        .ToFrozenDictionary(rule => rule.TradingPair, StringComparer.Ordinal);

    /// <summary>Finds a pair in any letter case. Where two markets differ only in case, only their exact spellings find them.</summary>
    public TradingRule? Find(string tradingPair)
    {
        var rules = _exact;
        if (rules.TryGetValue(tradingPair, out var exact))
        {
            return exact;
        }

        TradingRule? found = null;
        foreach (var rule in rules.Values)
        {
            if (string.Equals(rule.TradingPair, tradingPair, StringComparison.OrdinalIgnoreCase))
            {
                if (found is not null)
                {
                    return null;
                }

                found = rule;
            }
        }

        return found;
    }

    public string Spelling(string tradingPair) => Find(tradingPair)?.TradingPair ?? tradingPair;

    /// <exception cref="ConnectorException">The venue does not list the pair.</exception>
    public TradingRule Get(string tradingPair) => Find(tradingPair) ?? throw new ConnectorException(Unknown(tradingPair).Message, null);

    public Refusal Unknown(string tradingPair) => new(
        EndReason.UnknownPair,
        $"The venue {venue} lists no pair '{(tradingPair.Length > 64 ? tradingPair[..64] : tradingPair)}'; a perpetual is written like BTC-USD.");
}
