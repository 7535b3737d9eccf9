namespace TradingConnectors.Dydx;

/// <summary>Keeps an address within the node's rate limits, against which refused attempts count too.</summary>
internal sealed class NodeAllowance(DydxRateLimits? limits, AddressState address, ChainClock clock)
{
    /// <summary>Spends one short-term order, unless only the tenth that is kept for cancels is left.</summary>
    public bool TrySpendShortTerm()
    {
        if (limits is null)
        {
            return true;
        }

        var height = clock.Height;
        if (address.ShortTermMessages.RoomAt(height, blocks: 5, limits.ShortTermMessagesPer5Blocks - (limits.ShortTermMessagesPer5Blocks / 10)) > height)
        {
            return false;
        }

        address.ShortTermMessages.Charge(height, 1);
        return true;
    }

    /// <summary>A cancel is never held back. A batch counts as two whatever its size.</summary>
    public void ChargeShortTermCancel(bool isBatch) => address.ShortTermMessages.Charge(clock.Height, isBatch ? 2 : 1);

    /// <summary>Waits for a block with room for a stateful order, and spends it. False comes as soon as the wait is known to be too long.</summary>
    public async ValueTask<bool> TrySpendStatefulAsync(Func<TimeSpan> waitLeft, CancellationToken cancellationToken)
    {
        if (limits is null)
        {
            return true;
        }

        // The stream's height trails the node's by about a block, which is all the difference under a limit for one block.
        var height = await clock.ReadNodeAsync(cancellationToken).ConfigureAwait(false);
        while (true)
        {
            var roomAt = Math.Max(
                address.StatefulOrders.RoomAt(height, blocks: 1, limits.StatefulOrdersPerBlock),
                address.StatefulOrders.RoomAt(height, blocks: 100, limits.StatefulOrdersPer100Blocks));
            if (roomAt == height)
            {
                address.StatefulOrders.Charge(height, 1);
                return true;
            }

            // The next block may come at any moment.
            if (clock.BlockInterval * (roomAt - height - 1) >= waitLeft())
            {
                return false;
            }

            height = await clock.PollNodeAsync(cancellationToken).ConfigureAwait(false);
        }
    }
}
