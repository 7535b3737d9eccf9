namespace TradingConnectors.Local;

/// <summary>
/// Carries a venue's requests to the exchange and the replies back. It awaits on its caller's scheduler, as the
/// connector does, so that a run on one thread repeats.
/// </summary>
internal sealed class FaultyNetwork(FaultPlan faults, TimeProvider clock, Action beforeRequest)
{
    public const string TooManyRequests = "Too many requests (an injected fault).";
    private const string ServerError = "The server failed (an injected fault).";

    private readonly Lock _gate = new();
    private TaskCompletionSource _holding = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _held;

    /// <summary>Completes once the network holds a request up, which lasts until the clock moves.</summary>
    public Task WhenHolding
    {
        get
        {
            lock (_gate)
            {
                return _holding.Task;
            }
        }
    }

    /// <summary>Carries a request whose refusal tells the connector no more than any other error.</summary>
    public Task<T> CarryAsync<T>(Func<Task<T>> request, CancellationToken cancellationToken) =>
        CarryAsync(request, static () => throw new IOException(TooManyRequests), cancellationToken);

    public async Task<T> CarryAsync<T>(Func<Task<T>> request, Func<T> refusal, CancellationToken cancellationToken)
    {
        beforeRequest();
        var eachWay = faults.Fires(Fault.Latency) ? faults.DurationOf(Fault.Latency) / 2 : TimeSpan.Zero;
        await HoldAsync(eachWay, cancellationToken);
        var reply = faults.FirstToFire(Fault.LostRequest, Fault.LateRequest, Fault.RateLimitBefore, Fault.ServerErrorBefore) switch
        {
            Fault.LostRequest => await NeverAsync<T>(cancellationToken),
            Fault.LateRequest => await RunLateAsync(request, cancellationToken),
            Fault.RateLimitBefore => refusal(),
            Fault.ServerErrorBefore => throw new IOException(ServerError),
            _ => await AnswerAsync(await request(), cancellationToken),
        };
        await HoldAsync(eachWay, cancellationToken);
        return reply;
    }

    private static async Task RunUnheardAsync(Func<Task> request)
    {
        try
        {
            await request();
        }
        catch (ObjectDisposedException)
        {
            // The exchange went away while the request was on its way.
        }
    }

    private async Task<T> AnswerAsync<T>(T reply, CancellationToken cancellationToken) =>
        faults.FirstToFire(Fault.LostReply, Fault.RateLimitAfter, Fault.ServerErrorAfter) switch
        {
            Fault.LostReply => await NeverAsync<T>(cancellationToken),
            Fault.RateLimitAfter => throw new IOException(TooManyRequests),
            Fault.ServerErrorAfter => throw new IOException(ServerError),
            _ => reply,
        };

    // The request is out of the client's hands, so it arrives even if the venue has been closed by then.
    private Task<T> RunLateAsync<T>(Func<Task<T>> request, CancellationToken cancellationToken)
    {
        var delay = faults.DurationOf(Fault.LateRequest);
        cancellationToken.Register(() => clock.After(delay, () => _ = RunUnheardAsync(request)));
        return NeverAsync<T>(cancellationToken);
    }

    private async Task<T> NeverAsync<T>(CancellationToken cancellationToken)
    {
        await HoldAsync(Timeout.InfiniteTimeSpan, cancellationToken);
        throw new OperationCanceledException(cancellationToken);
    }

    private async ValueTask HoldAsync(TimeSpan time, CancellationToken cancellationToken)
    {
        if (time == TimeSpan.Zero)
        {
            return;
        }

        var delay = Task.Delay(time, clock, cancellationToken);
        CountHeld(1);
        try
        {
            await delay;
        }
        finally
        {
            CountHeld(-1);
        }
    }

    private void CountHeld(int change)
    {
        lock (_gate)
        {
            _held += change;
            if (_held == 0)
            {
                _holding = new(TaskCreationOptions.RunContinuationsAsynchronously);
            }
            else
            {
                _holding.TrySetResult();
            }
        }
    }
}
