using System.Collections.Concurrent;

namespace TradingConnectors.Hyperliquid;

/// <summary>Lets one TWAP of each pair and side be unsettled at a time. A TWAP has no cloid, so two of them could not be told apart.</summary>
internal sealed class TwapTurns
{
    private readonly ConcurrentDictionary<(string TradingPair, Side Side), Turn> _latest = new();

    /// <summary>Waits for the answer to the TWAP before.</summary>
    /// <exception cref="InvalidOperationException">That one is in doubt, which may last.</exception>
    public async Task<Turn> TakeAsync(string tradingPair, Side side, CancellationToken cancellationToken)
    {
        var key = (tradingPair, side);
        var turn = NewTurn(key);
        while (_latest.GetOrAdd(key, turn) is var holder && holder != turn)
        {
            if (!await holder.WasSettled.WaitAsync(cancellationToken).ConfigureAwait(false))
            {
                throw new InvalidOperationException($"another TWAP on that side of {tradingPair} is unconfirmed, and Hyperliquid gives no way to tell two apart.");
            }
        }

        return turn;
    }

    /// <summary>Gives the turn to a TWAP that an earlier run left in doubt.</summary>
    public Turn TakeInDoubt(string tradingPair, Side side)
    {
        var turn = _latest[(tradingPair, side)] = NewTurn((tradingPair, side));
        turn.MarkInDoubt();
        return turn;
    }

    private Turn NewTurn((string TradingPair, Side Side) key) => new(self => _latest.TryRemove(KeyValuePair.Create(key, self)));

    internal sealed class Turn(Action<Turn> release)
    {
        private readonly TaskCompletionSource<bool> _wasSettled = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task<bool> WasSettled => _wasSettled.Task;

        public void MarkInDoubt() => _wasSettled.TrySetResult(false);

        public void Release()
        {
            release(this);
            _wasSettled.TrySetResult(true);
        }
    }
}
