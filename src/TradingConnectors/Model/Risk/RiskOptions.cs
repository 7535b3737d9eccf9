namespace TradingConnectors;

/// <summary>Limits that an order must meet before it is sent. None is set by default, and none refuses a reduce-only order or a stop on spot.</summary>
public sealed class RiskOptions
{
    /// <summary>How many orders may be open over all markets. Queued, unconfirmed and external ones count.</summary>
    public int? MaxOpenOrders { get; set; }

    /// <summary>The largest value of one order, in its market's quote currency. A sell is valued at no less than the mark price.</summary>
    public decimal? MaxOrderNotional { get; set; }

    /// <summary>How far an order's price may be from the mark price, either way, as a fraction: 0.05 is five percent.</summary>
    public decimal? PriceBand { get; set; }

    /// <summary>
    /// The net loss, in the quote currency, at which the connector switches to reduce-only mode. It includes open positions, fees and
    /// funding, and counts from when the limit was first set or trading was last resumed after it. A journal carries it across restarts.
    /// </summary>
    public decimal? MaxLoss { get; set; }

    /// <summary>The same, for the fall of the net profit from its highest point.</summary>
    public decimal? MaxDrawdown { get; set; }

    /// <summary>How many orders and modifications may be placed within any second. Exits and cancels do not count.</summary>
    public int? MaxOrdersPerSecond { get; set; }

    /// <summary>The same, within any minute.</summary>
    public int? MaxOrdersPerMinute { get; set; }

    /// <summary>
    /// How long a mark price serves after it was reported. By default it serves until its stream is down or stale,
    /// because an exchange may report a price only when it changes.
    /// </summary>
    public TimeSpan? MaxMarkAge { get; set; }

    /// <summary>Where the kill switch stands at the start. The default is active.</summary>
    public TradingMode InitialMode { get; set; }

    /// <summary>
    /// Whether a restart takes the kill switch's position from the journal, if that is stricter than <see cref="InitialMode"/>.
    /// It needs a journal. The default is false, so a halted bot trades again when it is restarted.
    /// </summary>
    public bool KeepModeAcrossRestarts { get; set; }

    /// <summary>The limits of single markets. It is a list because a pair's name may hold a colon, which a configuration key cannot.</summary>
    public IReadOnlyList<PairLimits> PairLimits { get; set; } = [];

    internal bool HasLimits => MaxOpenOrders is not null || MaxOrderNotional is not null || PriceBand is not null || PairLimits.Count > 0 || HasLossLimits;

    internal bool HasLossLimits => MaxLoss is not null || MaxDrawdown is not null;

    internal RiskOptions ValidatedCopy()
    {
        Require(Enum.IsDefined(InitialMode), nameof(InitialMode), "must be Active, ReduceOnly or Halted");
        Require(MaxMarkAge is null || MaxMarkAge > TimeSpan.Zero, nameof(MaxMarkAge), "must be above zero");
        Require(MaxLoss is not <= 0, nameof(MaxLoss), "must be above zero: give the loss as a positive amount");
        Require(MaxDrawdown is not <= 0, nameof(MaxDrawdown), "must be above zero: give it as a positive amount, not as a fraction");
        Require(MaxOrdersPerSecond is null or (>= 1 and <= 1_000_000), nameof(MaxOrdersPerSecond), "must be from 1 to 1,000,000");
        Require(MaxOrdersPerMinute is null or (>= 1 and <= 1_000_000), nameof(MaxOrdersPerMinute), "must be from 1 to 1,000,000");
        Require(PairLimits is not null && PairLimits.All(pair => pair is not null), nameof(PairLimits), "must not be or hold null");
        RequireInRange(new PairLimits { MaxOpenOrders = MaxOpenOrders }.Under(this), "");
        var copy = (RiskOptions)MemberwiseClone();
        copy.PairLimits = [.. copy.PairLimits.Select(pair => pair.Under(this))];
        var named = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, pair) in copy.PairLimits.Index())
        {
            var path = FormattableString.Invariant($"{nameof(PairLimits)}[{index}].");
            Require(!string.IsNullOrWhiteSpace(pair.TradingPair), path + nameof(pair.TradingPair), "must name a pair");
            Require(named.Add(pair.TradingPair), path + nameof(pair.TradingPair), "names a pair that an earlier entry has");
            RequireInRange(pair, path);
        }

        return copy;
    }

    private static void RequireInRange(PairLimits limits, string path)
    {
        const string NotNegative = "must not be negative";
        Require(limits.MaxOrderAmount is not < 0, path + nameof(limits.MaxOrderAmount), NotNegative);
        Require(limits.MaxOrderNotional is not < 0, path + nameof(limits.MaxOrderNotional), NotNegative);
        Require(limits.MaxPosition is not < 0, path + nameof(limits.MaxPosition), NotNegative);
        Require(limits.MaxOpenOrders is not < 0, path + nameof(limits.MaxOpenOrders), NotNegative);
        Require(limits.PriceBand is null or (> 0 and < 1), path + nameof(limits.PriceBand), "must be a fraction above 0 and below 1, such as 0.05 for five percent");
    }

    private static void Require(bool holds, string option, string rule) => OptionGuard.Require(holds, $"Risk.{option}", rule);
}
