using System.Numerics;
using TradingConnectors.Dydx.Protos.Clob;

namespace TradingConnectors.Dydx;

/// <summary>How many long-term, conditional and TWAP orders a subaccount may have open, by its equity.</summary>
internal sealed class EquityTiers
{
    // The first byte of a big number on the chain, unless it is negative.
    private const byte NonNegative = 2;
    private const int UsdcExponent = -6;

    private readonly List<(decimal Equity, int Limit)> _ascending;

    private EquityTiers(List<(decimal Equity, int Limit)> ascending)
    {
        _ascending = ascending;
    }

    /// <summary>Null if a tier's equity is no number of USDC.</summary>
    public static EquityTiers? TryRead(EquityTierLimitConfiguration configuration)
    {
        var tiers = new List<(decimal Equity, int Limit)>();
        foreach (var tier in configuration.StatefulOrderEquityTiers)
        {
            if (tier.UsdTncRequired.Span is not [NonNegative, .. { Length: <= sizeof(ulong) } magnitude])
            {
                return null;
            }

            tiers.Add((MarketUnits.Scale((ulong)new BigInteger(magnitude, isUnsigned: true, isBigEndian: true), UsdcExponent), int.CreateSaturating(tier.Limit)));
        }

        tiers.Sort();
        return new EquityTiers(tiers);
    }

    /// <summary>The limit of the highest tier that the equity reaches, and zero below the lowest. Null if the chain has no tiers, and so no limit.</summary>
    public int? LimitAt(decimal equity) => _ascending.Count == 0 ? null : _ascending.FindLast(tier => tier.Equity <= equity).Limit;
}
