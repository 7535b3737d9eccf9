namespace TradingConnectors;

/// <summary>The risk limits of one market. Null means no limit, or the one of <see cref="RiskOptions"/> where that has a default.</summary>
public sealed class PairLimits
{
    /// <summary>The market, in any letter case. A pair that the venue does not list fails the start.</summary>
    public string TradingPair { get; set; } = "";

    /// <summary>The largest amount of one order, in the base asset.</summary>
    public decimal? MaxOrderAmount { get; set; }

    /// <summary>Takes the place of <see cref="RiskOptions.MaxOrderNotional"/>.</summary>
    public decimal? MaxOrderNotional { get; set; }

    /// <summary>
    /// The largest position, long or short and in the base asset, that the account may reach if every order on one side fills.
    /// On a spot market it is the largest holding of the base asset.
    /// </summary>
    public decimal? MaxPosition { get; set; }

    /// <summary>How many orders may be open on this market. <see cref="RiskOptions.MaxOpenOrders"/> holds as well.</summary>
    public int? MaxOpenOrders { get; set; }

    /// <summary>Takes the place of <see cref="RiskOptions.PriceBand"/>.</summary>
    public decimal? PriceBand { get; set; }

    /// <summary>The name of a limit that needs the mark price, if one is set. Only a copy from <see cref="Under"/> has it.</summary>
    internal string? OptionNeedingMark { get; private set; }

    internal bool NeedsMark => OptionNeedingMark is not null;

    /// <summary>A copy with the defaults filled in.</summary>
    internal PairLimits Under(RiskOptions defaults)
    {
        var copy = (PairLimits)MemberwiseClone();
        copy.MaxOrderNotional ??= defaults.MaxOrderNotional;
        copy.PriceBand ??= defaults.PriceBand;
        copy.OptionNeedingMark = (copy, defaults) switch
        {
            ({ PriceBand: not null }, _) => nameof(PriceBand),
            ({ MaxOrderNotional: not null }, _) => nameof(MaxOrderNotional),
            (_, { MaxLoss: not null }) => nameof(defaults.MaxLoss),
            (_, { MaxDrawdown: not null }) => nameof(defaults.MaxDrawdown),
            _ => null,
        };
        return copy;
    }
}
