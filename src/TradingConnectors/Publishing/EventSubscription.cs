using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace TradingConnectors;

/// <summary>
/// Every event from the moment of subscribing, or after a given one, in sequence. The stream ends when the connector stops or the subscription
/// is disposed. A reader that falls too far behind gets what was buffered, then a <see cref="SubscriptionOverflowException"/>.
/// </summary>
public sealed class EventSubscription : IAsyncEnumerable<ConnectorEvent>, IAsyncDisposable, IDisposable
{
    private readonly Channel<ConnectorEvent> _buffer;
    private readonly int _capacity;
    private readonly Action<EventSubscription> _leave;
    private volatile SubscriptionOverflowException? _overflow;
    private volatile bool _mayHaveHistory;
    private EventHistory? _history;
    private long _afterSequence;

    internal EventSubscription(int capacity, Action<EventSubscription> leave)
    {
        _buffer = Channel.CreateBounded<ConnectorEvent>(capacity);
        _capacity = capacity;
        _leave = leave;
    }

    // The channel's own ReadAllAsync leaves the reader's scheduler, which a backtest must stay on. A UI's context is left, as a reader may block it.
    private static bool StaysOnScheduler => SynchronizationContext.Current is null;

    /// <summary>Takes the next event if one is waiting.</summary>
    /// <exception cref="SubscriptionOverflowException">The reader fell behind, and has had all that was buffered.</exception>
    /// <exception cref="JournalException">The journal dropped a missed event before it was read.</exception>
    public bool TryRead([NotNullWhen(true)] out ConnectorEvent? next)
    {
        if (_history is not null && _history.TryRead(out next))
        {
            return true;
        }

        _mayHaveHistory = false;

        // Read first: once it is set nothing more is written, so an empty buffer then stays empty.
        var overflow = _overflow;
        return _buffer.Reader.TryRead(out next) || (overflow is null ? false : throw overflow);
    }

    /// <summary>Waits until <see cref="TryRead"/> may have an event, and resumes on the caller's own scheduler. False once the stream has ended.</summary>
    /// <exception cref="SubscriptionOverflowException">The reader fell behind, and has had all that was buffered.</exception>
    public ValueTask<bool> WaitToReadAsync(CancellationToken cancellationToken) => _mayHaveHistory ? new(true) : _buffer.Reader.WaitToReadAsync(cancellationToken);

    /// <inheritdoc/>
    public IAsyncEnumerator<ConnectorEvent> GetAsyncEnumerator(CancellationToken cancellationToken = default) =>
        (_history is null ? ReadLiveAsync(cancellationToken) : ResumeAsync(_history, cancellationToken)).GetAsyncEnumerator(cancellationToken);

    /// <summary>Ends the stream after the events that are already buffered.</summary>
    public void Dispose()
    {
        _leave(this);
        End();
    }

    /// <inheritdoc cref="Dispose"/>
    public ValueTask DisposeAsync()
    {
        Dispose();
        return ValueTask.CompletedTask;
    }

    /// <summary>Call before any event is offered.</summary>
    internal void Resume(long afterSequence, EventHistory history)
    {
        _afterSequence = afterSequence;
        _history = history;
        _mayHaveHistory = true;
    }

    /// <summary>Reads the first missed events now, so that a gap is refused at once.</summary>
    internal void LoadHistory()
    {
        try
        {
            _history?.Load();
        }
        catch (JournalException)
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Buffers an event, or ends the stream with an error and returns false.</summary>
    internal bool Offer(ConnectorEvent next)
    {
        if (next.Sequence <= _afterSequence || _buffer.Writer.TryWrite(next))
        {
            return true;
        }

        _overflow = new SubscriptionOverflowException(next.Sequence - 1, _capacity);
        _buffer.Writer.TryComplete(_overflow);
        return false;
    }

    internal void End() => _buffer.Writer.TryComplete();

    private async IAsyncEnumerable<ConnectorEvent> ResumeAsync(EventHistory history, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        while (!cancellationToken.IsCancellationRequested && history.TryRead(out var missed))
        {
            yield return missed;
        }

        await foreach (var next in ReadLiveAsync(cancellationToken))
        {
            yield return next;
        }
    }

    private async IAsyncEnumerable<ConnectorEvent> ReadLiveAsync([EnumeratorCancellation] CancellationToken cancellationToken)
    {
        while (await _buffer.Reader.WaitToReadAsync(cancellationToken).ConfigureAwait(StaysOnScheduler))
        {
            while (_buffer.Reader.TryRead(out var next))
            {
                yield return next;
            }
        }
    }
}
