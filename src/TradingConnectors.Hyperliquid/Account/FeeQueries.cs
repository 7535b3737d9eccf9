using System.Text.Json;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>Works out what a fill costs in a market, by the exchange's published formula. Without a user it gives the rates before any discount.</summary>
internal sealed class FeeQueries(RestClient rest, MarketDirectory markets, string? user, TimeProvider time)
{
    private const string NoUser = "0x0000000000000000000000000000000000000000";
    private const decimal StablePairScale = 0.2m;
    private const decimal GrowthModeScale = 0.1m;

    // One answer serves every market, and the exchange moves an account between tiers only once a day.
    private static readonly TimeSpan MaxAge = TimeSpan.FromMinutes(1);

    private volatile Reading? _last;

    public async Task<FeeRates> ReadAsync(Market market, CancellationToken cancellationToken)
    {
        var fees = await ReadFeesAsync(cancellationToken).ConfigureAwait(false);
        var isSpot = MarketNames.IsSpot(market.Rule.TradingPair);
        var (maker, taker) = isSpot ? (fees.UserSpotAddRate, fees.UserSpotCrossRate) : (fees.UserAddRate, fees.UserCrossRate);
        var scale = market.IsInGrowthMode ? GrowthModeScale : isSpot && IsStablePair(market) ? StablePairScale : 1;

        // The user's rates already have the volume tier and the staking discount. Neither a builder nor a referral changes a rebate.
        var chargeScale = scale * BuilderScale(market) * (1 - fees.ActiveReferralDiscount);
        return new FeeRates { Maker = maker * (maker > 0 ? chargeScale : scale), Taker = taker * chargeScale };
    }

    private static WireUserFees BaseRates(JsonElement answer)
    {
        var schedule = answer.Field("feeSchedule").Read(WireJson.Default.WireFeeSchedule);
        return new WireUserFees(schedule.Add, schedule.Cross, schedule.SpotAdd, schedule.SpotCross);
    }

    // Both of its tokens are ones that other tokens are quoted in.
    private bool IsStablePair(Market market) =>
        markets.SpotMarkets.Any(other => other.Rule.TradingPair.EndsWith($"/{market.Rule.SpotAsset}", StringComparison.Ordinal));

    // The builder adds its share to the exchange's fee. Above a whole share, the exchange takes as much as the builder.
    private decimal BuilderScale(Market market)
    {
        var dex = MarketNames.DexOf(market.Coin);
        if (dex == MarketNames.FirstDex)
        {
            return 1;
        }

        var share = market.DeployerFeeScale ?? markets.Dexes.DeployerFeeScaleOf(dex)
            ?? throw new HttpRequestException($"Hyperliquid does not state the builder's share of the fees in {market.Rule.TradingPair}.");
        return share + Math.Max(share, 1);
    }

    private async Task<WireUserFees> ReadFeesAsync(CancellationToken cancellationToken)
    {
        if (_last is { } last && time.GetElapsedTime(last.At) < MaxAge)
        {
            return last.Fees;
        }

        var request = new InfoRequest("userFees") { User = user ?? NoUser, UsesSpareWeight = true };
        var fees = await rest.QueryAsync(request, answer => Possible(user is null ? BaseRates(answer) : answer.Read(WireJson.Default.WireUserFees)), cancellationToken)
            .ConfigureAwait(false);
        _last = new Reading(fees, time.GetTimestamp());
        return fees;

        static WireUserFees Possible(WireUserFees fees) =>
            fees is { UserAddRate: > -1 and < 1, UserCrossRate: >= 0 and < 1, UserSpotAddRate: > -1 and < 1, UserSpotCrossRate: >= 0 and < 1, ActiveReferralDiscount: >= 0 and <= 1 }
                ? fees
                : throw new JsonException("A fee rate or a discount is impossible.");
    }

    private sealed record Reading(WireUserFees Fees, long At);
}
