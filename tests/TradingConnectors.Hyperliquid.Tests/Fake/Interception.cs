namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>Whether the exchange runs an action whose answer is replaced or held.</summary>
internal enum Execution
{
    /// <summary>It runs on arrival.</summary>
    Runs,

    /// <summary>It does not run on arrival. A held action runs when it is released; a replaced one never does.</summary>
    DoesNotRun,
}

/// <summary>What is to happen to the next actions of one type.</summary>
internal sealed class Interception(string type, Execution execution, FakeReply? replacement, int count)
{
    private readonly TaskCompletionSource _arrived = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _released = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<FakeReply> _answered = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _left = count;

    /// <summary>Whether the answer waits for <see cref="Release"/>.</summary>
    public bool Holds { get; init; }

    /// <summary>Completes when the first such action has arrived and, if it runs on arrival, has run.</summary>
    public Task Arrived => _arrived.Task;

    /// <summary>The answer given to the first such action, whether or not its sender still waits.</summary>
    public Task<FakeReply> Answered => _answered.Task;

    /// <summary>Lets a held action go on.</summary>
    public void Release() => _released.TrySetResult();

    /// <summary>Counts an action against this interception, if it applies. "cancel" covers cancels by cloid too.</summary>
    public bool Claims(string actionType) => actionType.StartsWith(type, StringComparison.Ordinal) && _left-- > 0;

    public async Task<FakeReply> HandleAsync(Func<FakeReply> run)
    {
        var reply = execution == Execution.Runs ? run() : null;
        _arrived.TrySetResult();
        if (Holds)
        {
            await _released.Task.ConfigureAwait(false);
        }

        reply = replacement ?? reply ?? run();
        _answered.TrySetResult(reply);
        return reply;
    }
}
