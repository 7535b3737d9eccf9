using TradingConnectors.Tracking;

namespace TradingConnectors;

/// <summary>The exposure of every market that has had an order. Used under the gate.</summary>
internal sealed class ExposureLedger(RiskOptions options)
{
    private readonly Dictionary<string, PairLimits> _limits = options.PairLimits.ToDictionary(pair => pair.TradingPair, StringComparer.OrdinalIgnoreCase);
    private readonly PairLimits _defaults = new PairLimits().Under(options);
    private readonly Dictionary<string, PairExposure> _pairs = [];
    private readonly Dictionary<string, OpenAmounts> _spotAssets = [];

    public int OpenOrders { get; set; }

    public PairExposure Of(string pair)
    {
        if (!_pairs.TryGetValue(pair, out var exposure))
        {
            exposure = new PairExposure(pair, _limits.GetValueOrDefault(pair, _defaults), AmountsFor(pair), this);
            _pairs.Add(pair, exposure);
        }

        return exposure;
    }

    /// <summary>Counts an order that was admitted, adopted or restored.</summary>
    public void Add(TrackedOrder order)
    {
        AddPart(order);
        order.Exposure!.Open();
    }

    /// <summary>Counts a further part of an order that is counted.</summary>
    public void AddPart(TrackedOrder part)
    {
        part.Exposure = Of(part.Terms.TradingPair);
        part.Exposure.Recount(part);
    }

    // Spot markets with different quote currencies fill one holding.
    private OpenAmounts AmountsFor(string pair)
    {
        var amounts = new OpenAmounts();
        return SpotPairs.BaseOf(pair) is not { } asset || _spotAssets.TryAdd(asset, amounts) ? amounts : _spotAssets[asset];
    }
}
