using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace TradingConnectors.Workers;

/// <summary>Looks pairs up and checks requests, without the gate, since both may ask the venue. It is thread-safe.</summary>
internal sealed class MarketDirectory(Venue venue, MarketCatalog empty, StateGate gate, ILogger logger)
{
    private const int MaxWarnings = 100;

    private readonly ConcurrentDictionary<string, bool> _warnedOf = [];
    private readonly Refusal? _readOnly = ReadOnlyRequests.RefusalOf(venue);
    private volatile MarketCatalog _catalog = empty;

    public MarketCatalog Catalog => _catalog;

    public MarketCatalog Replace(MarketCatalog catalog) => _catalog = catalog;

    /// <exception cref="ConnectorException">The venue does not list the pair.</exception>
    public TradingRule Get(string tradingPair) => _catalog.Find(tradingPair) ?? throw new ConnectorException(Unknown(tradingPair).Message, null);

    public Refusal Unknown(string tradingPair) => _catalog.Unknown(tradingPair, venue.ExplainMissingPair(MarketCatalog.Shortened(tradingPair)));

    public CheckedRequest Check(OrderRequest request)
    {
        var (terms, refusal) = CheckTerms(request);
        return new(terms, _readOnly ?? refusal);
    }

    /// <summary>Checks the request alone, and not whether the venue has a key to send it with.</summary>
    public CheckedRequest CheckTerms(OrderRequest request)
    {
        OrderRules.RequireWellFormed(request);
        var (terms, refusal) = _catalog.Round(request);
        return new(terms, refusal is { Reason: EndReason.UnknownPair } ? Unknown(request.TradingPair) : refusal ?? venue.Check(terms));
    }

    public CheckedRequest[] Check(IReadOnlyList<OrderRequest> requests) => [.. requests.Select(Check)];

    /// <summary>Gives the venue's spelling of a pair that a read names. A read of a pair that is not listed finds nothing, so that is logged, once.</summary>
    public string Normalize(string tradingPair)
    {
        ArgumentNullException.ThrowIfNull(tradingPair);
        if (_catalog.Find(tradingPair) is { } rule)
        {
            return rule.TradingPair;
        }

        // A position can outlast the listing of its market.
        var isMistake = gate.Read(state => state.Readiness.HasStarted && state.Account.Positions.Of(tradingPair).Amount == 0);
        if (isMistake && _warnedOf.Count < MaxWarnings && _warnedOf.TryAdd(tradingPair, true))
        {
            logger.UnlistedPairRead(Unknown(tradingPair).Message);
        }

        return tradingPair;
    }
}
