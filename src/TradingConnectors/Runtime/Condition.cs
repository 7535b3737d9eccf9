namespace TradingConnectors.Runtime;

/// <summary>
/// Lets tasks wait until something holds of the state behind the gate. Unlike the framework's asynchronous locks it resumes
/// a waiter straight on that waiter's own scheduler, which keeps a run on a single-threaded scheduler repeatable.
/// </summary>
internal sealed class Condition(Lock gate)
{
    private readonly List<Waiter> _waiters = [];

    /// <summary>True once the test holds, which is evaluated under the gate; false if the token fires first.</summary>
    public async Task<bool> UntilAsync(Func<bool> test, CancellationToken cancellationToken)
    {
        Waiter waiter;
        lock (gate)
        {
            if (test())
            {
                return true;
            }

            waiter = new Waiter(test);
            _waiters.Add(waiter);
        }

        using (cancellationToken.UnsafeRegister(_ => waiter.TrySetResult(false), null))
        {
            if (await waiter.Task)
            {
                return true;
            }
        }

        lock (gate)
        {
            _waiters.Remove(waiter);
            return false;
        }
    }

    /// <summary>Call under the gate after a change.</summary>
    public void Notify() => _waiters.RemoveAll(static waiter => waiter.Test() && waiter.TrySetResult(true));

    private sealed class Waiter(Func<bool> test) : TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public Func<bool> Test => test;
    }
}
