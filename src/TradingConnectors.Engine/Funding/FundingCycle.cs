namespace TradingConnectors.Engine;

/// <summary>A vote each block, a sample each minute and a charge each hour, by the clock of the blocks.</summary>
internal sealed class FundingCycle(ChainState state, FundingSettings settings)
{
    private const int Minute = 60;
    private const int Hour = 3_600;
    private const int RatePeriod = 8 * Hour;

    /// <summary>How many minutes of its hour have ended by that time.</summary>
    public static int MinutesIntoHour(BlockTime time) => (int)(time.Seconds % Hour / Minute);

    /// <summary>Votes on the books as they stand before the block.</summary>
    public void Vote()
    {
        foreach (var market in state.Markets)
        {
            if (market.Status == MarketStatus.Active)
            {
                market.Funding.Vote(settings.VoteOf(market, state.Rules.Fees));
            }
        }
    }

    /// <summary>The first block of a minute or an hour closes the one before. Time without blocks is not charged for.</summary>
    public void EndBlock(BlockTime now)
    {
        if (now.Seconds / Minute == state.Time.Seconds / Minute)
        {
            return;
        }

        foreach (var market in state.Markets)
        {
            market.Funding.TakeSample();
            if (now.Seconds / Hour != state.Time.Seconds / Hour)
            {
                Charge(market);
            }
        }
    }

    // Nothing is queued at this point of a block, so both states hold the same positions.
    private void Charge(Market market)
    {
        var funding = market.Funding;
        var rate = settings.RateOf(market, Hour / Minute);
        var change = (Ratio.Of(market.ValueOf((long)rate * Hour)) / Ratio.Of(RatePeriod)).Truncate();
        funding.RatePpm = rate;
        funding.Index += change;
        funding.Samples.Clear();
        state.Emit(new FundingRateApplied(market.Spec.Id, rate, funding.Index, market.OraclePrice));
        if (change.Sign == 0)
        {
            return;
        }

        state.Watch.Note(market);
        foreach (var holder in market.Holders.All)
        {
            var position = holder.Committed.PositionIn(market);
            var earned = -ExactInt.Product(change, position, 0);
            holder.Committed.UnsettledFunding += earned;
            holder.Optimistic.UnsettledFunding += earned;
            state.Emit(new FundingAccrued(holder.Id, market.Spec.Id, position, rate, earned));
        }
    }
}
