using System.Collections.Concurrent;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Lets one TWAP of each pair and side be unresolved at a time. A TWAP has no cloid, so two of them could not be told apart.
/// A reduce-only one can be told from the others, and does not wait for them.
/// </summary>
internal sealed class TwapTurns
{
    private readonly ConcurrentDictionary<(string TradingPair, Side Side, bool ReduceOnly), Turn> _latest = new();

    /// <summary>Waits for the answer to the TWAP before.</summary>
    /// <exception cref="InvalidOperationException">That one is in doubt, which may last.</exception>
    public async Task<Turn> TakeAsync(InFlightOrder order, CancellationToken cancellationToken)
    {
        var key = KeyOf(order);
        var turn = NewTurn(key);
        while (_latest.GetOrAdd(key, turn) is var holder && holder != turn)
        {
            if (!await holder.WasResolved.WaitAsync(cancellationToken).ConfigureAwait(false))
            {
                throw new InvalidOperationException($"another TWAP on that side of {order.TradingPair} is unconfirmed, and Hyperliquid gives no way to tell two apart.");
            }
        }

        return turn;
    }

    /// <summary>Gives the turn to a TWAP that an earlier run left in doubt.</summary>
    public Turn TakeInDoubt(InFlightOrder order)
    {
        var turn = _latest[KeyOf(order)] = NewTurn(KeyOf(order));
        turn.MarkInDoubt();
        return turn;
    }

    private static (string, Side, bool) KeyOf(InFlightOrder order) => (order.TradingPair, order.Side, order.ReduceOnly);

    private Turn NewTurn((string, Side, bool) key) => new(self => _latest.TryRemove(KeyValuePair.Create(key, self)));

    internal sealed class Turn(Action<Turn> release)
    {
        private readonly TaskCompletionSource<bool> _wasResolved = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task<bool> WasResolved => _wasResolved.Task;

        public void MarkInDoubt() => _wasResolved.TrySetResult(false);

        public void Release()
        {
            release(this);
            _wasResolved.TrySetResult(true);
        }
    }
}
