using System.Diagnostics;
using System.Text.Json;
using TradingConnectors.Venues;

namespace TradingConnectors.Testing;

/// <summary>A running connector that is given mutants. Each way to give it one says whether it was accepted, and throws if it did harm.</summary>
public sealed class MutationSubject : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly HarmLog _log = new();
    private readonly Action _passTime;

    /// <summary>The venue's clock is a fake one, which moves only by the given action. No timeout is near.</summary>
    public MutationSubject(Venue venue, Action passTime)
    {
        var far = TimeSpan.FromHours(1);
        _passTime = passTime;
        Venue = new(venue);
        Connector = new(Venue, new() { AttemptTimeout = far, MaxQueueTime = far, ReconcileInterval = far, MaxAttempts = 1, CancelOnStop = false, LoggerFactory = _log });
    }

    public TappedVenue Venue { get; }

    public Connector Connector { get; }

    /// <summary>Reading a frame throws nothing but a <see cref="JsonException"/>.</summary>
    public Task<bool> ReadAsync(Action read) => JudgeAsync<JsonException>(() =>
    {
        read();
        return Task.CompletedTask;
    });

    /// <summary>The work throws nothing but the one kind of error, and the connector digests what it gave.</summary>
    public async Task<bool> JudgeAsync<TError>(Func<Task> work)
        where TError : Exception
    {
        var logQueue = (Telemetry.LogQueue)Venue.Feed.LoggerFactory;
        await logQueue.FlushAsync(CancellationToken.None);
        var complaints = _log.Complaints;
        var isAccepted = false;
        try
        {
            await work();
            await logQueue.FlushAsync(CancellationToken.None);
            isAccepted = _log.Complaints == complaints;
        }
        catch (TError)
        {
            // The caller tries again.
        }

        _log.AssertNoHarm();
        return isAccepted;
    }

    /// <summary>Sends an order whose reply is mutated. It may fail only if the mutant is a refusal, and is in doubt if the mutant was not accepted.</summary>
    public async Task<bool> PlaceAsync(OrderRequest request, Func<bool> isRefusal)
    {
        var sent = Venue.NextSendAsync();
        var id = Connector.Place(request);
        await Venue.Feed.WhenSentAsync(default);
        Assert.True(sent.IsCompleted, $"The order was not sent. {Connector.GetOrder(id)!.EndMessage}");

        // The stream may have shown the order first, which would hide a false refusal from its state.
        var result = await sent;
        var order = Connector.GetOrder(id)!;
        var isRefused = result.Refusal is not null || result.Reports.Any(report => report.Status == ReportedStatus.Rejected) || order.State == OrderState.Failed;
        Assert.True(!isRefused || isRefusal(), $"The reply was taken for a refusal. {order.EndMessage}");
        _log.AssertNoHarm();
        return result.Outcome != SendOutcome.Unanswered;
    }

    public async Task<SentOrder> RestAsync(OrderRequest request)
    {
        var id = Connector.Place(request);
        await UntilAsync(() => Connector.GetOrder(id) is { State: OrderState.Open } or { IsDone: true });
        Assert.True(Connector.GetOrder(id)!.State == OrderState.Open, Connector.GetOrder(id)!.EndMessage);
        return new SentOrder(Connector.GetOrder(id)!, Venue.LastTicket);
    }

    /// <summary>Has the connector reconcile if an account is waiting for that.</summary>
    public Task DigestAsync() => Venue.HasAccountWaiting ? ReconcileAsync() : Task.CompletedTask;

    /// <summary>The connector is ready again only once a whole reconciliation has succeeded.</summary>
    public async Task ReconcileAsync()
    {
        Venue.Feed.StreamLost("The test asks for a reconciliation.");
        Venue.Feed.StreamRestored();
        await UntilAsync(() => Connector.IsReady);
    }

    /// <summary>Lets time pass until a condition holds.</summary>
    public async Task UntilAsync(Func<bool> condition)
    {
        using var poll = new PeriodicTimer(TimeSpan.FromMilliseconds(2));
        for (var waited = Stopwatch.StartNew(); !condition(); await poll.WaitForNextTickAsync())
        {
            _log.AssertNoHarm();
            if (waited.Elapsed > Patience)
            {
                throw new TimeoutException($"The condition never held. The log ends:\n{string.Join('\n', _log.Lines.TakeLast(8))}");
            }

            _passTime();
        }

        _log.AssertNoHarm();
    }

    public async ValueTask DisposeAsync() => await Connector.StopAsync(new CancellationToken(canceled: true));
}
