namespace TradingConnectors.State;

/// <summary>The exposure of every market that has had an order.</summary>
internal sealed class ExposureLedger(RiskOptions options)
{
    private readonly Dictionary<string, PairLimits> _limits = options.PairLimits.ToDictionary(pair => pair.TradingPair, StringComparer.OrdinalIgnoreCase);
    private readonly PairLimits _defaults = new PairLimits().Under(options);
    private readonly Dictionary<string, PairExposure> _pairs = [];
    private readonly Dictionary<string, OpenAmounts> _spotAssets = [];

    public int OpenOrders { get; private set; }

    public PairExposure Of(string pair)
    {
        if (!_pairs.TryGetValue(pair, out var exposure))
        {
            exposure = new PairExposure(pair, _limits.GetValueOrDefault(pair, _defaults), AmountsFor(pair));
            _pairs.Add(pair, exposure);
        }

        return exposure;
    }

    /// <summary>Counts an order that was admitted, adopted or restored.</summary>
    public void Add(TrackedOrder order)
    {
        AddPart(order);
        order.Exposure!.Count(1);
        OpenOrders++;
    }

    /// <summary>Counts a further part of an order that is counted.</summary>
    public void AddPart(TrackedOrder part) => part.CountIn(Of(part.Terms.TradingPair));

    /// <summary>An order has ended for its caller.</summary>
    public void Close(TrackedOrder order)
    {
        order.Head.Exposure?.Count(-1);
        OpenOrders -= order.Head.Exposure is null ? 0 : 1;
    }

    // Spot markets with different quote currencies fill one holding.
    private OpenAmounts AmountsFor(string pair)
    {
        var amounts = new OpenAmounts();
        return SpotPairs.BaseOf(pair) is not { } asset || _spotAssets.TryAdd(asset, amounts) ? amounts : _spotAssets[asset];
    }
}
