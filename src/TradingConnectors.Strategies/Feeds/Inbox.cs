using System.Diagnostics.CodeAnalysis;

namespace TradingConnectors.Strategies;

/// <summary>
/// Where the feeds of market data wait for their turn in the loop. Each waits until its callback has run, so there is at most one
/// entry for each feed. It is thread-safe.
/// </summary>
internal sealed class Inbox(Wakeup wakeup)
{
    private readonly Lock _lock = new();
    private readonly Queue<Delivery> _waiting = new();
    private Delivery? _taken;
    private bool _isClosed;

    /// <summary>Completes when the loop has run the callback, and is cancelled if the run ends first.</summary>
    public Task DeliverAsync(StrategyConnector source, Action callback)
    {
        var delivery = new Delivery(source, callback);
        lock (_lock)
        {
            if (_isClosed)
            {
                delivery.Cancel();
            }
            else
            {
                _waiting.Enqueue(delivery);
            }
        }

        wakeup.Set();
        return delivery.Done;
    }

    public bool TryTake([NotNullWhen(true)] out Delivery? delivery)
    {
        lock (_lock)
        {
            _waiting.TryDequeue(out _taken);
            delivery = _taken;
            return delivery is not null;
        }
    }

    public void Close()
    {
        lock (_lock)
        {
            _isClosed = true;
            _taken?.Cancel();
            while (_waiting.TryDequeue(out var delivery))
            {
                delivery.Cancel();
            }
        }
    }

    internal sealed class Delivery(StrategyConnector source, Action callback)
    {
        private readonly TaskCompletionSource _done = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public StrategyConnector Source => source;

        public Action Callback => callback;

        public Task Done => _done.Task;

        public void Complete() => _done.TrySetResult();

        public void Cancel() => _done.TrySetCanceled();
    }
}
