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
        var turn = new Turn(self => _latest.TryRemove(KeyValuePair.Create(key, self)));
        while (_latest.GetOrAdd(key, turn) is var holder && holder != turn)
        {
            if (!await holder.WasSettled.WaitAsync(cancellationToken).ConfigureAwait(false))
            {
                throw new InvalidOperationException($"another TWAP on that side of {tradingPair} is unconfirmed, and Hyperliquid gives no way to tell two apart.");
            }
        }

        return turn;
    }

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
