namespace TradingConnectors.Workers;

/// <summary>Waits for orders and requests. Each wait gives true once its condition holds, and false if the token fires or the connector stops first.</summary>
internal sealed class Waits(StateGate gate, CancellationToken stopped)
{
    public async Task<bool> UntilAllAsync(IEnumerable<TrackedOrder> orders, Func<TrackedOrder, bool> test, CancellationToken cancellationToken)
    {
        foreach (var order in orders)
        {
            if (!gate.Read(_ => test(order)) && !await UntilAsync(_ => order, test, cancellationToken))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Until every order and cancel asked for so far has had its first attempt. An order's acknowledgement can make a cancel due.</summary>
    public async Task<bool> UntilSentAsync(CancellationToken cancellationToken) =>
        await UntilAsync(state => state.Queue, queue => queue.IsIdle, cancellationToken) && await UntilIdleAsync(state => state.FollowUps.Cancels, cancellationToken);

    public Task<bool> UntilIdleAsync(Func<ConnectorState, DueQueue> queueOf, CancellationToken cancellationToken)
    {
        // What has fallen due since the last tick must not wait for the next, because a test's clock may never get there.
        gate.Update(state => state.Effects.Wake(queueOf(state)));
        return UntilAsync(queueOf, queue => queue.IsIdle, cancellationToken);
    }

    public async Task<bool> UntilAsync<TPart>(Func<ConnectorState, TPart> select, Func<TPart, bool> test, CancellationToken cancellationToken)
        where TPart : class
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, stopped);
        return await gate.WaitUntilAsync(select, test, either.Token);
    }
}
