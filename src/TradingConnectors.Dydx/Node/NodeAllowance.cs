using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>
/// Keeps an address within the chain's rate limits, against which refused attempts count too. Other orders leave a tenth to
/// exits. An exit is never refused by this count, because governance may have raised the limits.
/// </summary>
internal sealed class NodeAllowance(DydxRateLimits? limits, AddressState address, ChainClock clock)
{
    private const uint ShortTermBlocks = 5;
    private const uint LongWindow = 100;

    /// <summary>Spends one short-term order, or says why it may not go.</summary>
    public Refusal? SpendShortTerm(bool isExit)
    {
        var height = clock.HighestKnown;
        if (!isExit && ShortTermRoom(height, isExit) is { } room && room.At > height)
        {
            return Endings.NoRoom(Describe(room, height));
        }

        address.ShortTermMessages.Charge(height, 1);
        return null;
    }

    /// <summary>A cancel is never held back. A batch counts as two whatever its size.</summary>
    public void ChargeShortTermCancel(bool isBatch) => address.ShortTermMessages.Charge(clock.HighestKnown, isBatch ? 2 : 1);

    /// <summary>Waits for a block with room for a stateful order, and spends it. The refusal comes as soon as the wait is known to be too long.</summary>
    public async ValueTask<Refusal?> SpendStatefulAsync(Func<TimeSpan> waitLeft, CancellationToken cancellationToken) =>
        await WaitForStatefulAsync(isExit: false, waitLeft, cancellationToken).ConfigureAwait(false) is { } lack ? Endings.NoRoom(lack) : null;

    /// <summary>The same for an exit, which gets the next room before any other order. If none comes in time, the node is left to judge it.</summary>
    public async ValueTask SpendStatefulExitAsync(Func<TimeSpan> waitLeft, CancellationToken cancellationToken)
    {
        address.CountWaitingExits(1);
        try
        {
            if (await WaitForStatefulAsync(isExit: true, waitLeft, cancellationToken).ConfigureAwait(false) is null)
            {
                return;
            }
        }
        catch (IOException)
        {
            // The height serves only this count, and the broadcast may yet get through.
        }
        finally
        {
            address.CountWaitingExits(-1);
        }

        address.StatefulOrders.Charge(clock.Height, 1);
    }

    /// <summary>What to tell of an order that the node has refused for the address's limits, and how long it would have to wait.</summary>
    public (string Words, TimeSpan Wait) Explain(bool isShortTerm)
    {
        var height = isShortTerm ? clock.HighestKnown : clock.Height;
        if ((isShortTerm ? ShortTermRoom(height, isExit: true) : StatefulRoom(height, isExit: true)) is { } room && room.At > height + 1)
        {
            return (Describe(room, height), clock.BlockInterval * (room.At - height - 1));
        }

        var (kind, blocks) = isShortTerm ? ("short-term orders and cancels", ShortTermBlocks) : ("long-term, conditional and TWAP orders", LongWindow);
        var limit = FormattableString.Invariant($"dYdX limits the {kind} of an address in {blocks} blocks, whichever program sends them.");
        return ($"{limit} {Endings.TryAgainIn(clock.BlockInterval * blocks)}", TimeSpan.Zero);
    }

    // The last order of a limit is never kept back, or a limit of one would let nothing else through.
    private static int Share(int limit, bool isExit) => isExit ? limit : Math.Max(1, limit - ((limit + 9) / 10));

    /// <summary>Null once the room has been spent, and otherwise why there is none.</summary>
    private async ValueTask<string?> WaitForStatefulAsync(bool isExit, Func<TimeSpan> waitLeft, CancellationToken cancellationToken)
    {
        if (limits is null)
        {
            return null;
        }

        // The stream's height trails the node's by about a block, which is all the difference under a limit for one block.
        var height = await clock.ReadNodeAsync(NodeCall.ForOrder(isExit, waitLeft()), cancellationToken).ConfigureAwait(false);
        while (TrySpendStateful(height, isExit) is { } room)
        {
            // The next block may come at any moment.
            if (clock.BlockInterval * (room.At - height - 1) >= waitLeft())
            {
                return Describe(room, height);
            }

            height = await clock.PollNodeAsync(NodeCall.ForOrder(isExit, waitLeft()), cancellationToken).ConfigureAwait(false);
        }

        return null;
    }

    /// <summary>Null if the room was spent, and otherwise when there will be some.</summary>
    private Room? TrySpendStateful(uint height, bool isExit)
    {
        lock (address.StatefulGate)
        {
            var room = StatefulRoom(height, isExit)!;
            if (room.At > height)
            {
                return room;
            }

            if (!isExit && address.HasWaitingExit)
            {
                return room with { At = height + 1 };
            }

            address.StatefulOrders.Charge(height, 1);
            return null;
        }
    }

    private Room? ShortTermRoom(uint height, bool isExit) => limits is { ShortTermMessagesPer5Blocks: var limit }
        ? new(address.ShortTermMessages.RoomAt(height, ShortTermBlocks, Share(limit, isExit)), limit, "short-term orders and cancels in 5 blocks", HasShare: !isExit)
        : null;

    private Room? StatefulRoom(uint height, bool isExit)
    {
        if (limits is null)
        {
            return null;
        }

        var inBlock = address.StatefulOrders.RoomAt(height, blocks: 1, limits.StatefulOrdersPerBlock);
        var inWindow = address.StatefulOrders.RoomAt(height, LongWindow, Share(limits.StatefulOrdersPer100Blocks, isExit));
        return inWindow > inBlock
            ? new(inWindow, limits.StatefulOrdersPer100Blocks, "long-term, conditional and TWAP orders in 100 blocks", HasShare: !isExit)
            : new(inBlock, limits.StatefulOrdersPerBlock, "long-term, conditional and TWAP orders in a block", HasShare: false);
    }

    private string Describe(Room room, uint height) => FormattableString.Invariant(
        $"dYdX allows an address {room.Limit:N0} {room.Of}{(room.HasShare ? ", and the last tenth is kept for exits" : "")}. {Endings.TryAgainIn(clock.BlockInterval * (room.At - height))}");

    /// <summary>The first height at which one more fits a limit.</summary>
    private sealed record Room(uint At, int Limit, string Of, bool HasShare);
}
