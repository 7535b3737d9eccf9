using Microsoft.Extensions.Logging;

namespace TradingConnectors.Transport;

/// <summary>
/// Keeps a set of subscriptions alive. A connection that ends, falls silent, or leaves a subscription refused or
/// unanswered is replaced after a pause, and counts as working only once every subscription is acknowledged.
/// </summary>
internal sealed class SupervisedSocket(SocketSettings settings, SocketProtocol protocol, ILogger logger) : IAsyncDisposable
{
    private const string Closed = "the socket was closed";

    private readonly TimeProvider _time = settings.TimeProvider;
    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource<string?> _started = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // Guards the fields below, and every call of the protocol.
    private readonly Lock _gate = new();
    private readonly SubscriptionSet _subscriptions = new();
    private TaskCompletionSource _subscriptionAdded = new();
    private Task _supervision = Task.CompletedTask;
    private long _lastHeard;
    private long? _workingSince;
    private bool _isClosed;

    /// <summary>Connects, and completes once these subscriptions are acknowledged. This first connection is tried once.</summary>
    /// <exception cref="IOException">It failed, for the cause in the message.</exception>
    public async Task StartAsync(IEnumerable<Subscription> subscriptions, CancellationToken cancellationToken)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            foreach (var subscription in subscriptions)
            {
                _ = _subscriptions.Add(subscription);
            }

            var stop = _stop.Token;
            _supervision = Task.Run(() => SuperviseAsync(stop), CancellationToken.None);
        }

        if (await _started.Task.WaitAsync(cancellationToken).ConfigureAwait(false) is { } cause)
        {
            throw new IOException($"Could not open the stream at {settings.Url.Authority}: {cause}.");
        }
    }

    /// <summary>Adds a subscription for good, and completes once it has been acknowledged. Asking twice sends nothing more.</summary>
    /// <exception cref="IOException">The server refused it, or the socket was closed first.</exception>
    public async Task SubscribeAsync(Subscription subscription, CancellationToken cancellationToken)
    {
        Task<string?> answer;
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            answer = _subscriptions.Add(subscription);
            _subscriptionAdded.TrySetResult();
        }

        if (await answer.WaitAsync(cancellationToken).ConfigureAwait(false) is { } cause)
        {
            throw new IOException($"Could not subscribe to {subscription.Key}: {cause}.");
        }
    }

    /// <summary>Closes the connection. The protocol hears nothing afterwards.</summary>
    public async ValueTask DisposeAsync()
    {
        lock (_gate)
        {
            if (_isClosed)
            {
                return;
            }

            _isClosed = true;
            _started.TrySetResult(Closed);
            _subscriptions.Abandon(Closed);
        }

        await _stop.CancelAsync().ConfigureAwait(false);
        await _supervision.ConfigureAwait(false);
        _stop.Dispose();
    }

    private async Task SuperviseAsync(CancellationToken stop)
    {
        var backoff = new Backoff(settings.Random);
        while (!stop.IsCancellationRequested)
        {
            var cause = await RunConnectionAsync(stop).ConfigureAwait(false);
            Task pause;
            lock (_gate)
            {
                if (_isClosed || _started.TrySetResult(cause))
                {
                    return;
                }

                var delay = backoff.After(_workingSince is { } since ? _time.GetElapsedTime(since) : TimeSpan.Zero);
                pause = Task.Delay(delay, _time, stop);
                logger.Reconnecting(settings.Url.Authority, cause, delay);
                if (_workingSince is not null)
                {
                    Notify(() => protocol.Lost(cause));
                }

                _workingSince = null;
                _subscriptions.Reset();
            }

            await pause.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Runs one connection to its end, and returns the cause.</summary>
    private async Task<string> RunConnectionAsync(CancellationToken stop)
    {
        using var connection = new SocketConnection(settings);
        try
        {
            await connection.OpenAsync(message => Receive(connection, message), stop).ConfigureAwait(false);
            await TendAsync(connection, stop).ConfigureAwait(false);
        }
        catch (Exception exception)
        {
            connection.End(Causes.Of(exception));
        }

        return await connection.Ended.ConfigureAwait(false);
    }

    private async Task TendAsync(SocketConnection connection, CancellationToken stop)
    {
        var lastPing = _time.GetTimestamp();
        lock (_gate)
        {
            _lastHeard = lastPing;
        }

        while (!connection.Ended.IsCompleted)
        {
            stop.ThrowIfCancellationRequested();
            List<string> messages;
            TimeSpan patience;
            lock (_gate)
            {
                _subscriptionAdded = new(TaskCreationOptions.RunContinuationsAsynchronously);
                messages = _subscriptions.TakeUnsent(_time.GetTimestamp());
                patience = TimeUntilOverdue();
            }

            if (_time.GetElapsedTime(lastPing) >= settings.PingInterval)
            {
                lastPing = _time.GetTimestamp();
                messages.Add(protocol.Ping);
            }

            // A timer counts whole milliseconds, and a shorter wait would spin.
            var wait = Math.Min(patience.Ticks, (settings.PingInterval - _time.GetElapsedTime(lastPing)).Ticks);
            using var timer = CancellationTokenSource.CreateLinkedTokenSource(stop);
            var due = Task.Delay(TimeSpan.FromTicks(Math.Max(wait, TimeSpan.TicksPerMillisecond)), _time, timer.Token);
            messages.ForEach(connection.Send);
            await Task.WhenAny(due, connection.Ended, _subscriptionAdded.Task).ConfigureAwait(false);
            await timer.CancelAsync().ConfigureAwait(false);
        }
    }

    /// <exception cref="TimeoutException">The server is overdue already.</exception>
    private TimeSpan TimeUntilOverdue()
    {
        var left = settings.SilenceTimeout - _time.GetElapsedTime(_lastHeard);
        if (left <= TimeSpan.Zero)
        {
            throw new TimeoutException(FormattableString.Invariant($"the server was silent for {settings.SilenceTimeout.TotalSeconds} s"));
        }

        if (_subscriptions.OldestUnanswered is not var (key, sentAt))
        {
            return left;
        }

        var leftToAnswer = settings.ResponseTimeout - _time.GetElapsedTime(sentAt);
        if (leftToAnswer <= TimeSpan.Zero)
        {
            throw new TimeoutException($"the server did not acknowledge the subscription to {key}");
        }

        return leftToAnswer < left ? leftToAnswer : left;
    }

    private void Receive(SocketConnection connection, byte[] message)
    {
        lock (_gate)
        {
            if (_isClosed || connection.Ended.IsCompleted)
            {
                return;
            }

            _lastHeard = _time.GetTimestamp();
            if (Read(message) is not { } answer || !_subscriptions.Apply(answer))
            {
                return;
            }

            if (answer.Refusal is not null)
            {
                connection.End($"the server refused the subscription to {answer.Key} ({answer.Refusal})");
            }
            else if (_workingSince is null && _subscriptions.AllAcknowledged)
            {
                _workingSince = _lastHeard;
                if (!_started.TrySetResult(null))
                {
                    Notify(protocol.Restored);
                }
            }
        }
    }

    private SubscriptionAnswer? Read(byte[] message)
    {
        try
        {
            return protocol.Read(message);
        }
        catch (Exception exception)
        {
            logger.HandlerFailed(exception);
            Notify(protocol.ReadFailed);
            return null;
        }
    }

    private void Notify(Action notification)
    {
        try
        {
            notification();
        }
        catch (Exception exception)
        {
            logger.HandlerFailed(exception);
        }
    }
}
