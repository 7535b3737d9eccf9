using System.Collections.Frozen;
using TradingConnectors.Venues;

namespace TradingConnectors;

/// <summary>The venue's trading rules. They are replaced as a whole, so reading needs no lock.</summary>
internal sealed class MarketCatalog(Venue venue)
{
    private const int MaxShownLength = 64;

    private readonly string _venueName = venue.Name;
    private volatile FrozenDictionary<string, TradingRule> _exact = FrozenDictionary<string, TradingRule>.Empty;

    public IReadOnlyList<TradingRule> All => [.. _exact.Values.OrderBy(rule => rule.TradingPair, StringComparer.Ordinal)];

    /// <summary>Takes the venue's rules, and says whether they differ from the last.</summary>
    public bool Replace(IReadOnlyList<TradingRule> rules)
    {
        var before = _exact;
        _exact = rules
            .Where(rule => rule is { PriceTick: > 0, AmountStep: > 0 })
            .DistinctBy(rule => rule.TradingPair)
            .ToFrozenDictionary(rule => rule.TradingPair, StringComparer.Ordinal);
        return !before.Values.ToHashSet().SetEquals(_exact.Values);
    }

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

    /// <summary>Says that a pair is not listed. It does not ask the venue, so it is safe under the gate.</summary>
    public Refusal Unlisted(string tradingPair) => new(EndReason.UnknownPair, $"The venue {_venueName} lists no pair '{Shortened(tradingPair)}'.");

    /// <summary>Call outside the gate: the same, with the venue's reason and the pair that was probably meant.</summary>
    public Refusal Unknown(string tradingPair)
    {
        string?[] hints = [venue.ExplainMissingPair(Shortened(tradingPair)), NearPair.Hint(Shortened(tradingPair), _exact.Keys)];
        var hint = string.Join(' ', hints.OfType<string>().DefaultIfEmpty("A perpetual is written like BTC-USD, and a spot pair like PURR/USDC."));
        return new(EndReason.UnknownPair, $"{Unlisted(tradingPair).Message} {hint}");
    }

    private static string Shortened(string tradingPair) => tradingPair.Length > MaxShownLength ? tradingPair[..MaxShownLength] : tradingPair;
}
