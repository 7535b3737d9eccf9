using Google.Protobuf.WellKnownTypes;
using TradingConnectors.Dydx.Protos.FeeTiers;

namespace TradingConnectors.Dydx;

/// <summary>Works out an address's fees as the chain does: from its tier, a market's discount while that runs, and its discount for staking.</summary>
internal sealed class FeeQueries(VenueSettings settings, NodePool nodes, ChainClock clock)
{
    // Twenty zero bytes. Nobody can trade for this address, so it has the rates of a new account.
    private const string Nobody = "dydx1qqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqq66wm82";

    private readonly CachedRead<Schedule> _schedule = new(settings.TimeProvider);
    private readonly string _owner = settings.HasAccount ? settings.Subaccount.Owner : Nobody;

    public async Task<FeeRates> GetRatesAsync(Market market, CancellationToken cancellationToken)
    {
        var schedule = await _schedule.GetAsync(ReadAsync, cancellationToken).ConfigureAwait(false);
        var now = Timestamp.FromDateTimeOffset(clock.Now);
        var discount = schedule.Markets.FirstOrDefault(each => each.ClobPairId == market.ClobPairId && each.StartTime <= now && now < each.EndTime);
        return new FeeRates { Maker = RateOf(schedule.Tier.MakerFeePpm), Taker = RateOf(schedule.Tier.TakerFeePpm) };

        // Each step drops its fraction. A market's discount shrinks a rebate too, and that for staking does not.
        decimal RateOf(long ppm)
        {
            ppm = ppm * (discount?.ChargePpm ?? ChainRules.PartsPerMillion) / ChainRules.PartsPerMillion;
            if (ppm > 0)
            {
                ppm = ppm * (ChainRules.PartsPerMillion - schedule.StakingDiscountPpm) / ChainRules.PartsPerMillion;
            }

            return (decimal)ppm / ChainRules.PartsPerMillion;
        }
    }

    private async Task<Schedule> ReadAsync(CancellationToken cancellationToken) => new(
        await nodes.ReadAsync(NodeCall.Background, node => node.GetFeeTierAsync(_owner, cancellationToken), cancellationToken).ConfigureAwait(false),
        await nodes.ReadAsync(NodeCall.Background, node => node.GetStakingDiscountAsync(_owner, cancellationToken), cancellationToken).ConfigureAwait(false),
        await nodes.ReadAsync(NodeCall.Background, node => node.GetMarketDiscountsAsync(cancellationToken), cancellationToken).ConfigureAwait(false));

    private sealed record Schedule(PerpetualFeeTier Tier, uint StakingDiscountPpm, IReadOnlyList<PerMarketFeeDiscountParams> Markets);
}
