namespace TradingConnectors.Local;

/// <summary>Makes blocks on a clock's timer, and has no thread of its own.</summary>
internal sealed class BlockTimer : IAsyncDisposable
{
    private readonly LocalNode _node;
    private readonly ITimer _timer;
    private DateTimeOffset _nextDue;

    public BlockTimer(LocalNode node)
    {
        _node = node;
        var (clock, interval) = (node.Options.TimeProvider, node.Options.BlockInterval);
        _nextDue = clock.GetUtcNow() + interval;
        _timer = clock.CreateTimer(_ => Tick(), null, interval, interval);
    }

    public ValueTask DisposeAsync() => _timer.DisposeAsync();

    private void Tick()
    {
        // A fake clock that advances whenever it is read can fire in the middle of a call. The next tick catches up.
        if (_node.Gate.IsHeldByCurrentThread)
        {
            return;
        }

        lock (_node.Gate)
        {
            if (!_node.IsStopped)
            {
                MakeDueBlocks(_node.Options.TimeProvider);
            }
        }
    }

    // On the system clock a pause is a halted chain. Another clock may leap, and gets each block it leapt over at that block's time.
    private void MakeDueBlocks(TimeProvider clock)
    {
        var now = clock.GetUtcNow();
        if (clock == TimeProvider.System)
        {
            MakeBlock(now);
            return;
        }

        for (; _nextDue <= now; _nextDue += _node.Options.BlockInterval)
        {
            MakeBlock(_nextDue);
        }
    }

    private void MakeBlock(DateTimeOffset due)
    {
        if (_node.Halts.Skips(due))
        {
            _node.Clock.SkipBlock(due);
        }
        else
        {
            _node.MakeBlock(due);
        }
    }
}
