using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>Every market that the indexer has listed. It is thread-safe.</summary>
internal sealed class MarketDirectory(ILogger logger)
{
    private readonly ConcurrentDictionary<string, Market> _markets = new(StringComparer.OrdinalIgnoreCase);
    private readonly ConcurrentDictionary<string, MarketMargins> _margins = new(StringComparer.OrdinalIgnoreCase);
    private volatile HashSet<string> _unreadable = [];

    /// <summary>A market whose rule has been given out.</summary>
    public Market this[string tradingPair] => _markets[tradingPair];

    public Market? Find(string tradingPair) => _markets.GetValueOrDefault(tradingPair);

    public bool IsWoundUp(string tradingPair) => Find(tradingPair) is { IsWoundUp: true };

    /// <summary>The margins as the list and the stream last stated them; null if neither has.</summary>
    public MarketMargins? MarginsOf(string tradingPair) => _margins.GetValueOrDefault(tradingPair);

    /// <summary>Takes a fresh list, and returns the rules of the markets in it that can be traded.</summary>
    public IReadOnlyList<TradingRule> Load(WireMarkets list)
    {
        var listed = new List<Market>();
        Items.TryEach(list.Markets.Values, logger, row => listed.Add(Market.From(row.Read(WireJson.Default.WireMarket))));
        listed.ForEach(market => _markets[market.TradingPair] = market);
        foreach (var (ticker, row) in list.Markets)
        {
            NoteMargins(ticker, row);
        }

        _unreadable = list.Markets.Keys.Except(listed.Select(market => market.TradingPair)).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return [.. listed.Where(market => !market.IsWoundUp).Select(market => market.Rule)];
    }

    /// <summary>Takes whichever figures a row of the list or the stream holds.</summary>
    public void NoteMargins(string ticker, JsonElement row) => Items.TryEach([row], logger, row =>
    {
        var changes = row.Read(WireJson.Default.WireMargins);
        if (_margins.ContainsKey(ticker) || changes.InitialMarginFraction is not null)
        {
            _margins.AddOrUpdate(ticker, _ => new MarketMargins().With(changes), (_, known) => known.With(changes));
        }
    });

    /// <summary>Takes a row of the stream, and says whether it shows the list to be out of date.</summary>
    public bool Observe(string ticker, WireMarketTerms terms)
    {
        if (!_markets.TryGetValue(ticker, out var market))
        {
            // The stream also has oracle prices that belong to no market, and those have no status.
            return terms.Status is not (null or Market.FinalSettlement) && !_markets.IsEmpty;
        }

        // The fills that close its positions come before the list can be read again.
        if (terms.Status == Market.FinalSettlement)
        {
            _markets[ticker] = market with { IsWoundUp = true };
        }

        return market.DiffersFrom(terms);
    }

    /// <summary>Why a pair has no trading rule, if more can be said than that the indexer does not list it.</summary>
    public string? ExplainMissing(string tradingPair) => tradingPair switch
    {
        _ when IsWoundUp(tradingPair) => $"dYdX has delisted {tradingPair.ToUpperInvariant()}: it is in final settlement, which closes its positions at the oracle price.",
        _ when _unreadable.Contains(tradingPair) => $"The indexer lists {tradingPair.ToUpperInvariant()}, but its rules could not be read.",
        _ when tradingPair.Contains('/', StringComparison.Ordinal) => "dYdX has perpetuals only, and no spot markets.",
        _ => null,
    };
}
