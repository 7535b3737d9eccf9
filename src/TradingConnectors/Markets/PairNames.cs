using TradingConnectors.Runtime;

namespace TradingConnectors;

/// <summary>Spells the pair that a read names as the venue does. A read of a pair that is not listed finds nothing, so that is logged, once.</summary>
internal sealed class PairNames(ConnectorCore core)
{
    private const int MaxWarnings = 100;

    private readonly HashSet<string> _warnedOf = [];

    /// <summary>Call outside the gate.</summary>
    public string Resolve(string tradingPair)
    {
        ArgumentNullException.ThrowIfNull(tradingPair);
        if (core.Markets.Find(tradingPair) is { } rule)
        {
            return rule.TradingPair;
        }

        if (core.Locked(() => IsFirstMiss(tradingPair)))
        {
            core.Logger.UnlistedPairRead(core.Markets.Unknown(tradingPair).Message);
        }

        return tradingPair;
    }

    // A position can outlast the listing of its market.
    private bool IsFirstMiss(string tradingPair) =>
        core.Status.HasStarted && core.Account.Positions.Of(tradingPair).Amount == 0 && _warnedOf.Count < MaxWarnings && _warnedOf.Add(tradingPair);
}
