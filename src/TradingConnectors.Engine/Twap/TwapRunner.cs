namespace TradingConnectors.Engine;

/// <summary>Makes the legs that fall due in a block, and ends the TWAPs that have none left or whose leg fails.</summary>
internal sealed class TwapRunner(ChainState state, OrderStore store, StatefulChecks checks)
{
    public void Run(BlockTime now)
    {
        foreach (var twap in store.Twaps.DueAt(now))
        {
            if (twap.Twap!.RemainingLegs == 0)
            {
                store.Delete(twap, twap.Twap.RemainingQuantums.IsZero ? null : RemovalReason.Expired);
            }
            else if (TryPlaceLeg(twap, now) is { } failure)
            {
                // Deleting the TWAP also takes whatever the leg had stored before it failed.
                var lacksCollateral = failure.Error == ChainError.StatefulOrderCollateralizationCheckFailed;
                state.Emit(failure);
                store.Delete(twap, lacksCollateral ? RemovalReason.Undercollateralized : RemovalReason.Unspecified);
            }
        }
    }

    private TwapLegFailed? TryPlaceLeg(OrderRecord twap, BlockTime now)
    {
        try
        {
            return PlaceLeg(twap, now) is { } error ? new(twap.Stored!, error, null) : null;
        }
        catch (Exception fault)
        {
            // Nobody sent this order, so there is no caller to fail, and one TWAP must not halt the chain.
            return new(twap.Stored!, null, fault);
        }
    }

    private ChainError? PlaceLeg(OrderRecord twap, BlockTime now)
    {
        var parent = twap.Stored!;
        var progress = twap.Twap!;
        var market = state.GetMarket(parent.Id.Market);
        var suborder = TwapLeg.Draft(market, parent, progress, now);
        if (checks.CheckInBlock(market, twap.Owner, suborder) is { } error)
        {
            return error;
        }

        // The next leg counts from this block, so a late block delays all the rest.
        store.Twaps.Set(twap, progress with { RemainingLegs = progress.RemainingLegs - 1, NextLegAt = now + parent.Twap!.Interval });
        store.Add(twap.Owner.Add(suborder.Id), suborder, now);
        state.Emit(new TwapLegPlaced(parent, twap.Twap!));
        return null;
    }
}
