using System.Collections.Frozen;

namespace TradingConnectors;

/// <summary>A venue's trading rules at one moment, with the default slippages that market orders are rounded with. It is immutable.</summary>
internal sealed record MarketCatalog(string Venue, decimal MaxSlippage, decimal MaxTriggerSlippage)
{
    private const int MaxShownLength = 64;

    public IReadOnlyList<TradingRule> All => [.. Rules.Values.OrderBy(rule => rule.TradingPair, StringComparer.Ordinal)];

    private FrozenDictionary<string, TradingRule> Rules { get; init; } = FrozenDictionary<string, TradingRule>.Empty;

    public static string Shortened(string tradingPair) => tradingPair.Length > MaxShownLength ? tradingPair[..MaxShownLength] : tradingPair;

    public MarketCatalog With(IReadOnlyList<TradingRule> rules) => this with
    {
        Rules = rules.Where(rule => rule is { PriceTick: > 0, AmountStep: > 0 }).DistinctBy(rule => rule.TradingPair).ToFrozenDictionary(rule => rule.TradingPair, StringComparer.Ordinal),
    };

    public bool HasSameRules(MarketCatalog other) => Rules.Values.ToHashSet().SetEquals(other.Rules.Values);

    /// <summary>Finds a pair in any letter case. Where two markets differ only in case, only their exact spellings find them.</summary>
    public TradingRule? Find(string tradingPair) => Rules.GetValueOrDefault(tradingPair) ?? FindInAnyCase(tradingPair);

    public CheckedRequest Round(OrderRequest request)
    {
        if (Find(request.TradingPair) is not { } rule)
        {
            return new(request, Unlisted(request.TradingPair));
        }

        var (terms, refusal) = OrderRules.Apply(request, rule, request.Trigger is null ? MaxSlippage : MaxTriggerSlippage);
        return new(terms, refusal);
    }

    public Refusal Unlisted(string tradingPair) => new(EndReason.UnknownPair, $"The venue {Venue} lists no pair '{Shortened(tradingPair)}'.");

    /// <summary>The same, with the venue's reason if it has one, and the pair that was probably meant.</summary>
    public Refusal Unknown(string tradingPair, string? reason)
    {
        string?[] hints = [reason, NearPair.Hint(Shortened(tradingPair), Rules.Keys)];
        var hint = string.Join(' ', hints.OfType<string>().DefaultIfEmpty("A perpetual is written like BTC-USD, and a spot pair like PURR/USDC."));
        return new(EndReason.UnknownPair, $"{Unlisted(tradingPair).Message} {hint}");
    }

    private TradingRule? FindInAnyCase(string tradingPair) =>
        Rules.Values.Where(rule => string.Equals(rule.TradingPair, tradingPair, StringComparison.OrdinalIgnoreCase)).ToList() is [var only] ? only : null;
}
