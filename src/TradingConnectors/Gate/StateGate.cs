using System.Collections.Concurrent;

namespace TradingConnectors.Gate;

/// <summary>
/// The only way to a connector's state, and the only lock on it. What is passed in runs under that lock, so it must not wait, do I/O,
/// or call a venue or the gate. The effects that it records go to the consumer, in order, after the lock is released. No call returns
/// until every effect recorded by it, or before it, has been consumed. The consumer must not call the gate either.
/// </summary>
internal sealed class StateGate(ConnectorState state, Action<object> consume)
{
    private readonly Lock _lock = new();
    private readonly Lock _handingOn = new();
    private readonly ConcurrentQueue<object> _effects = new();
    private readonly Dictionary<object, List<Waiter>> _waiters = new(ReferenceEqualityComparer.Instance);
    private Predicate<Waiter>? _isSatisfied;
    private long _recorded;
    private long _handedOn;

    /// <summary>Reads the state. What comes out must be a copy, or a reference that is looked into only through the gate.</summary>
    public T Read<T>(Func<ConnectorState, T> read) => Update(read);

    public void Update(Action<ConnectorState> transition) => Update(transition, static (state, transition) => transition(state));

    public T Update<T>(Func<ConnectorState, T> transition) => Update(transition, static (state, transition) => transition(state));

    /// <summary>Passes an argument instead of capturing it, so that hot paths allocate no closure.</summary>
    public void Update<TArgument>(TArgument argument, Action<ConnectorState, TArgument> transition) => Update((argument, transition), static (state, call) =>
    {
        call.transition(state, call.argument);
        return true;
    });

    public T Update<TArgument, T>(TArgument argument, Func<ConnectorState, TArgument, T> transition)
    {
        _lock.Enter();
        try
        {
            return transition(state, argument);
        }
        finally
        {
            var recorded = TakeEffectsAndRelease();
            if (Volatile.Read(ref _handedOn) < recorded)
            {
                HandOn();
            }
        }
    }

    /// <summary>
    /// True once the test holds of a part of the state; false if the token fires first. The test runs under the lock, at once and
    /// then after each transition in which that part has called <see cref="Effects.Wake"/>.
    /// </summary>
    public async Task<bool> WaitUntilAsync<TPart>(Func<ConnectorState, TPart> select, Func<TPart, bool> test, CancellationToken cancellationToken)
        where TPart : class
    {
        if (Update(state => Register(select(state), test)) is not { } waiter)
        {
            return true;
        }

        using (cancellationToken.UnsafeRegister(_ => waiter.TrySetResult(false), null))
        {
            if (await waiter.Task)
            {
                return true;
            }
        }

        Update(_ => Forget(waiter.Part, each => each == waiter));
        return false;
    }

    private Waiter? Register<TPart>(TPart part, Func<TPart, bool> test)
        where TPart : class
    {
        if (test(part))
        {
            return null;
        }

        if (!_waiters.TryGetValue(part, out var waiters))
        {
            waiters = _waiters[part] = [];
        }

        waiters.Add(new Waiter(part, () => test(part)));
        return waiters[^1];
    }

    private void Forget(object part, Predicate<Waiter> isOver)
    {
        if (!_waiters.TryGetValue(part, out var waiters))
        {
            return;
        }

        waiters.RemoveAll(isOver);
        if (waiters.Count == 0)
        {
            _waiters.Remove(part);
        }
    }

    // Waiters are released after the other effects, so whoever has waited for an order's end finds its event already published.
    private long TakeEffectsAndRelease()
    {
        try
        {
            foreach (var part in state.Effects.Woken)
            {
                Forget(part, _isSatisfied ??= IsSatisfied);
            }

            foreach (var effect in state.Effects.Recorded)
            {
                _effects.Enqueue(effect);
            }

            return _recorded += state.Effects.Recorded.Count;
        }
        finally
        {
            state.Effects.Clear();
            _lock.Exit();
        }
    }

    private bool IsSatisfied(Waiter waiter)
    {
        var holds = waiter.Test();
        if (holds)
        {
            state.Effects.Add(waiter);
        }

        return holds;
    }

    private void HandOn()
    {
        lock (_handingOn)
        {
            while (_effects.TryDequeue(out var effect))
            {
                try
                {
                    if (effect is Waiter waiter)
                    {
                        waiter.TrySetResult(true);
                    }
                    else
                    {
                        consume(effect);
                    }
                }
                finally
                {
                    Volatile.Write(ref _handedOn, _handedOn + 1);
                }
            }
        }
    }

    // It resumes its task directly on that task's own scheduler, which keeps a run on a single-threaded scheduler repeatable.
    private sealed class Waiter(object part, Func<bool> test) : TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public object Part => part;

        public Func<bool> Test => test;
    }
}
