namespace TradingConnectors.Sandbox;

/// <summary>What a server has set going, to be stopped in the reverse order: at its end, or when its start fails halfway.</summary>
internal sealed class RunningParts : IAsyncDisposable
{
    private readonly Stack<Func<Task>> _stops = [];

    public void Add(Func<Task> stop) => _stops.Push(stop);

    public T Add<T>(T part)
        where T : IAsyncDisposable
    {
        Add(() => part.DisposeAsync().AsTask());
        return part;
    }

    /// <summary>Stops every part, even if one of them throws.</summary>
    public async ValueTask DisposeAsync()
    {
        if (!_stops.TryPop(out var stop))
        {
            return;
        }

        try
        {
            await stop().ConfigureAwait(false);
        }
        finally
        {
            await DisposeAsync().ConfigureAwait(false);
        }
    }
}
