using Microsoft.Extensions.Logging;

namespace TradingConnectors.Transport;

/// <summary>
/// Keeps a set of subscriptions alive. A connection works once the essential ones are acknowledged, and is replaced
/// after a pause if it ends, falls silent, or leaves one of them refused or unanswered. The others end it only
/// at a bounded rate, when one that had worked no longer does.
/// </summary>
internal sealed class SupervisedSocket : IAsyncDisposable
{
    private const string Closed = "the socket was closed";

    private readonly SocketSettings _settings;
    private readonly SocketProtocol _protocol;
    private readonly ILogger _logger;
    private readonly TimeProvider _time;
    private readonly long _origin;
    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource<string?> _started = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // Guards the fields below, and every call of the protocol.
    private readonly Lock _gate = new();
    private readonly OptionalSubscriptions _optional;
    private Subscription[] _essential = [];
    private TaskCompletionSource _subscriptionsChanged = new();
    private Task _supervision = Task.CompletedTask;
    private SocketConnection? _working;
    private bool _isClosed;
    private volatile string? _lastError;

    public SupervisedSocket(SocketSettings settings, SocketProtocol protocol, ILogger logger)
    {
        _settings = settings;
        _protocol = protocol;
        _logger = logger;
        _time = settings.TimeProvider;
        _origin = _time.GetTimestamp();
        _optional = new OptionalSubscriptions(settings.ResponseTimeout, logger, NoteError);
    }

    /// <summary>Why a connection last ended, a subscription failed or a message could not be read, as a clause. Null if none has.</summary>
    public string? LastError => _lastError;

    private TimeSpan Now => _time.GetElapsedTime(_origin);

    /// <summary>Connects, and completes once the essential subscriptions, of which there must be one, are acknowledged. This first connection is tried once.</summary>
    /// <exception cref="IOException">It failed, for the cause in the message.</exception>
    public async Task StartAsync(IEnumerable<Subscription> essential, CancellationToken cancellationToken)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            _essential = [.. essential];
            var stop = _stop.Token;
            _supervision = Task.Run(() => SuperviseAsync(stop), CancellationToken.None);
        }

        if (await _started.Task.WaitAsync(cancellationToken).ConfigureAwait(false) is { } cause)
        {
            throw new IOException($"Could not open the stream at {_settings.Url.Authority}: {cause}.");
        }
    }

    /// <summary>Adds an optional subscription, and completes once it has been acknowledged. Asking twice sends nothing more.</summary>
    /// <exception cref="IOException">It was refused, unanswered or given up, or the socket was closed first. An unanswered one is still asked for.</exception>
    public async Task SubscribeAsync(Subscription subscription, CancellationToken cancellationToken)
    {
        Task<string?> answer;
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            answer = _optional.Want(subscription);
            _subscriptionsChanged.TrySetResult();
        }

        if (await answer.WaitAsync(cancellationToken).ConfigureAwait(false) is { } cause)
        {
            throw new IOException($"Could not subscribe to {subscription.Key}: {cause}.");
        }
    }

    /// <summary>Adds an optional subscription that nobody waits for, and that is asked for until it works.</summary>
    public void Keep(Subscription subscription)
    {
        lock (_gate)
        {
            _optional.Keep(subscription);
            _subscriptionsChanged.TrySetResult();
        }
    }

    /// <summary>Ends an active optional subscription with the given message, and asks for it afresh.</summary>
    public void Renew(string key, string unsubscribe)
    {
        lock (_gate)
        {
            if (_working is { } connection && _optional.Renew(key))
            {
                connection.Send(unsubscribe);
                _subscriptionsChanged.TrySetResult();
            }
        }
    }

    /// <summary>Ends the working connection, if there is one, as if it had been lost.</summary>
    public void Replace(string cause) => Volatile.Read(ref _working)?.End(cause);

    /// <summary>
    /// Ends the working connection because an acknowledged optional subscription delivers nothing, even after <see cref="Renew"/>.
    /// It may be called for as long as that lasts: it acts ever more seldom, so a dead market cannot keep the stream down.
    /// </summary>
    public void ReplaceFor(string key)
    {
        lock (_gate)
        {
            if (_working is { Ended.IsCompleted: false } connection && _optional.IsActive(key) && _optional.TryClaimConnection(key, Now))
            {
                connection.End($"the subscription to {key} stays silent");
            }
        }
    }

    /// <summary>Records an error that only the venue can see, such as an error message that names no subscription.</summary>
    public void NoteError(string cause) => _lastError = cause;

    /// <summary>Sends a request on the connection that works now. It never reaches a later one, nor leaves once the token has fired.</summary>
    /// <returns>A task that gives the cause when that connection ends; null if none works, and nothing was sent.</returns>
    public Task<string>? TrySend(byte[] request, CancellationToken stale)
    {
        if (Volatile.Read(ref _working) is not { Ended.IsCompleted: false } connection)
        {
            return null;
        }

        connection.Send(request, stale);
        return connection.Ended;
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
            _optional.Abandon(Closed);
        }

        await _stop.CancelAsync().ConfigureAwait(false);
        await _supervision.ConfigureAwait(false);
        _stop.Dispose();
    }

    private async Task SuperviseAsync(CancellationToken stop)
    {
        var reconnectDelay = new ReconnectDelay(_settings.Random);
        while (!stop.IsCancellationRequested)
        {
            var schedule = new ConnectionSchedule(_settings, _protocol.Ping, _essential, _optional);
            var cause = await RunConnectionAsync(schedule, stop).ConfigureAwait(false);
            Task pause;
            lock (_gate)
            {
                _working = null;
                if (_isClosed)
                {
                    return;
                }

                NoteError(cause);
                if (_started.TrySetResult(cause))
                {
                    return;
                }

                var delay = reconnectDelay.After(hasWorked: schedule.WorkingSince is not null, Now);
                pause = Task.Delay(delay, _time, stop);
                _logger.Reconnecting(_settings.Url.Authority, cause, delay);
                if (schedule.WorkingSince is not null)
                {
                    _optional.ConnectionEnded();
                    Notify(() => _protocol.Lost(cause));
                }
            }

            await pause.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Runs one connection to its end, and returns the cause.</summary>
    private async Task<string> RunConnectionAsync(ConnectionSchedule schedule, CancellationToken stop)
    {
        using var connection = new SocketConnection(_settings);
        try
        {
            await connection.OpenAsync(message => Receive(connection, schedule, message), stop).ConfigureAwait(false);
            await TendAsync(connection, schedule, stop).ConfigureAwait(false);
        }
        catch (Exception exception)
        {
            connection.End(Causes.Of(exception));
        }

        return await connection.Ended.ConfigureAwait(false);
    }

    private async Task TendAsync(SocketConnection connection, ConnectionSchedule schedule, CancellationToken stop)
    {
        while (!connection.Ended.IsCompleted)
        {
            stop.ThrowIfCancellationRequested();
            List<string> messages;
            TimeSpan nextAt;
            lock (_gate)
            {
                _subscriptionsChanged = new(TaskCreationOptions.RunContinuationsAsynchronously);
                (messages, nextAt) = schedule.Tend(Now);
            }

            // A timer counts whole milliseconds, and a shorter wait would spin.
            using var timer = CancellationTokenSource.CreateLinkedTokenSource(stop);
            var due = Task.Delay(TimeSpan.FromTicks(Math.Max((nextAt - Now).Ticks, TimeSpan.TicksPerMillisecond)), _time, timer.Token);
            messages.ForEach(connection.Send);

            // The clock may have jumped while the timer was being set.
            if (Now < nextAt)
            {
                await Task.WhenAny(due, connection.Ended, _subscriptionsChanged.Task).ConfigureAwait(false);
            }

            await timer.CancelAsync().ConfigureAwait(false);
        }
    }

    private void Receive(SocketConnection connection, ConnectionSchedule schedule, byte[] message)
    {
        lock (_gate)
        {
            if (_isClosed || connection.Ended.IsCompleted)
            {
                return;
            }

            schedule.LastHeard = Now;
            if (Read(message) is not { } answer)
            {
                return;
            }

            _subscriptionsChanged.TrySetResult();
            if (answer.Refusal is not null && Array.Exists(_essential, subscription => subscription.Key == answer.Key))
            {
                connection.End($"the server refused the subscription to {answer.Key} ({answer.Refusal})");
            }
            else if (schedule.Apply(answer, Now))
            {
                _working = connection;
                if (!_started.TrySetResult(null))
                {
                    Notify(_protocol.Restored);
                }
            }
        }
    }

    private SubscriptionAnswer? Read(byte[] message)
    {
        try
        {
            return _protocol.Read(message);
        }
        catch (Exception exception)
        {
            NoteError($"a message could not be read ({Causes.Of(exception)})");
            _logger.HandlerFailed(exception);
            Notify(_protocol.ReadFailed);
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
            _logger.HandlerFailed(exception);
        }
    }
}
