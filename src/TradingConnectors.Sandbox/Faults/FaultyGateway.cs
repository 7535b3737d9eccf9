using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using TradingConnectors.Local;

namespace TradingConnectors.Sandbox;

/// <summary>
/// Stands between the clients and both exchanges, and delays, loses and refuses requests and replies.
/// It sets timers, so it must not be called inside an exchange's lock.
/// </summary>
internal sealed class FaultyGateway(FaultPlan faults, TimeProvider clock) : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    // A socket does not show when its client gives up on a post.
    private static readonly TimeSpan PostPatience = TimeSpan.FromSeconds(10);

    private readonly CancellationTokenSource _stopping = new();
    private readonly SemaphoreSlim _places = new(ServerLimits.HeldRequests);

    public FaultPlan Faults => faults;

    /// <summary>What a proxy answers, which knows nothing of the protocol behind it.</summary>
    public static HttpAnswer PlainAnswer(Delivery failure) => HttpAnswer.Text((int)failure, TextOf(failure));

    public static string TextOf(Delivery failure) => $"{(int)failure} {ReasonPhrases.GetReasonPhrase((int)failure)}";

    /// <summary>Carries an HTTP request. A failure is answered as <paramref name="refuse"/> words it.</summary>
    public async Task<HttpAnswer> CarryAsync(HttpContext context, Func<HttpAnswer> execute, Func<Delivery, HttpAnswer> refuse)
    {
        HttpAnswer? answer = null;
        var delivery = await CarryAsync(() => answer = execute(), context.RequestAborted).ConfigureAwait(false);
        return delivery == Delivery.Reply ? answer! : refuse(delivery);
    }

    /// <summary>Runs a request at most once, and never after the task has ended. The token tells that the client has given up.</summary>
    public Task<Delivery> CarryAsync(Action execute, CancellationToken abandoned) => CarryAsync(execute, Patience, abandoned);

    /// <summary>The same for a post on a socket. The token tells that the socket has gone.</summary>
    public Task<Delivery> CarryPostAsync(Action execute, CancellationToken abandoned) => CarryAsync(execute, PostPatience, abandoned);

    /// <summary>Ends every wait. A request that was held back never runs.</summary>
    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync().ConfigureAwait(false);
        for (var taken = 0; taken < ServerLimits.HeldRequests; taken++)
        {
            await _places.WaitAsync().ConfigureAwait(false);
        }
    }

    private async Task<Delivery> CarryAsync(Action execute, TimeSpan patience, CancellationToken abandoned)
    {
        if (!_places.Wait(0, CancellationToken.None))
        {
            return Delivery.ServerError;
        }

        try
        {
            var eachWay = faults.Fires(Fault.Latency) ? faults.DurationOf(Fault.Latency) / 2 : TimeSpan.Zero;
            await Task.Delay(eachWay, clock, _stopping.Token).ConfigureAwait(false);
            var delivery = await DeliverAsync(execute, patience, abandoned).ConfigureAwait(false);
            await Task.Delay(eachWay, clock, _stopping.Token).ConfigureAwait(false);
            return delivery;
        }
        catch (OperationCanceledException) when (_stopping.IsCancellationRequested)
        {
            return Delivery.Nothing;
        }
        finally
        {
            _places.Release();
        }
    }

    private async Task<Delivery> DeliverAsync(Action execute, TimeSpan patience, CancellationToken abandoned)
    {
        var fault = faults.FirstToFire(Fault.LostRequest, Fault.LateRequest, Fault.RateLimitBefore, Fault.ServerErrorBefore);
        if (fault is Fault.LateRequest)
        {
            var delay = faults.DurationOf(Fault.LateRequest);
            await OutwaitAsync(patience, abandoned).ConfigureAwait(false);
            await Task.Delay(delay, clock, _stopping.Token).ConfigureAwait(false);
            execute();
        }
        else if (fault is null)
        {
            execute();
            fault = faults.FirstToFire(Fault.LostReply, Fault.RateLimitAfter, Fault.ServerErrorAfter);
        }

        switch (fault)
        {
            case Fault.LostRequest or Fault.LostReply:
                await OutwaitAsync(patience, abandoned).ConfigureAwait(false);
                return Delivery.Nothing;
            case Fault.RateLimitBefore or Fault.RateLimitAfter:
                return Delivery.TooManyRequests;
            case Fault.ServerErrorBefore or Fault.ServerErrorAfter:
                return Delivery.ServerError;
            default:
                return Delivery.Reply;
        }
    }

    private async Task OutwaitAsync(TimeSpan patience, CancellationToken abandoned)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(abandoned, _stopping.Token);
        await Task.Delay(patience, clock, either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
