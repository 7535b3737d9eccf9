using System.Text.Json;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>The exchange's time as far as it is known: the local clock, corrected by what the exchange has said. It is thread-safe.</summary>
internal sealed class ExchangeClock(RestClient rest, TimeProvider time, ILogger logger)
{
    private const long LargestDriftMilliseconds = 1000;

    private static readonly TimeSpan RefreshInterval = TimeSpan.FromMinutes(1);

    private readonly Lock _gate = new();
    private readonly ClockOffset _estimate = new();
    private readonly long _origin = time.GetTimestamp();
    private long _localOrigin = time.GetUtcNow().ToUnixTimeMilliseconds();
    private Task _resolving = Task.CompletedTask;
    private long _offset;
    private long _askedAt;
    private volatile bool _isInDoubt = true;
    private volatile bool _hasCostNonce;

    /// <summary>How long a request waits for a doubt to be resolved before it goes by the estimate.</summary>
    public TimeSpan LongestWait { get; init; } = Timeout.InfiniteTimeSpan;

    /// <summary>The estimate, in Unix milliseconds. It is good for setting a deadline, and no proof that one has passed.</summary>
    public long Now => LocalNow + Volatile.Read(ref _offset);

    /// <summary>The later of the estimate and the local clock, so that both have to be wrong before a true time seems to lie ahead.</summary>
    public long Present => Math.Max(Now, LocalNow);

    private long LocalNow => time.GetUtcNow().ToUnixTimeMilliseconds();

    /// <summary>Records a refusal of the exchange's, if it shows the estimate to be off.</summary>
    public void NoteRefusal(string error)
    {
        if (!ErrorTexts.BlamesClock(error))
        {
            return;
        }

        lock (_gate)
        {
            _isInDoubt = true;
            _hasCostNonce |= !ErrorTexts.IsExpired(error);
            if (ErrorTexts.IsNonceTooHigh(error))
            {
                _estimate.Distrust();
            }
        }
    }

    /// <summary>Records the time of a frame that has just arrived, which the exchange's clock has passed.</summary>
    public void NoteStreamed(long frameTime)
    {
        var lowest = frameTime - LocalNow;
        lock (_gate)
        {
            _estimate.TakeFloor(lowest);
            Volatile.Write(ref _offset, _estimate.Value);
        }
    }

    /// <summary>Reads the time if it never was, or is in doubt. Those who come meanwhile wait for the same answer.</summary>
    public Task ResolveDoubtAsync(RequestPriority priority, CancellationToken cancellationToken)
    {
        lock (_gate)
        {
            if (_isInDoubt && _resolving.IsCompleted)
            {
                _isInDoubt = false;
                _resolving = Task.Run(() => ReadAsync(new InfoRequest("exchangeStatus") { Priority = priority, MaxWait = TimeSpan.Zero }, CancellationToken.None), CancellationToken.None);
            }

            return _resolving.IsCompleted ? Task.CompletedTask : WaitForAsync(_resolving, cancellationToken);
        }
    }

    /// <summary>For a request without a deadline, which only a clock that is days off can spoil: it waits only after a refused nonce.</summary>
    public Task ResolveNonceDoubtAsync(CancellationToken cancellationToken) =>
        _hasCostNonce ? ResolveDoubtAsync(RequestPriority.Cancel, cancellationToken) : Task.CompletedTask;

    /// <summary>Reads the time if it is in doubt, or was last asked for a minute ago or more.</summary>
    public Task RefreshAsync(CancellationToken cancellationToken) =>
        _isInDoubt || time.GetElapsedTime(Volatile.Read(ref _askedAt)) >= RefreshInterval ? ReadAsync(cancellationToken) : Task.CompletedTask;

    /// <summary>Asks the exchange for its time and corrects the estimate. Null means that it gave none.</summary>
    public Task<long?> ReadAsync(CancellationToken cancellationToken) => ReadAsync(new InfoRequest("exchangeStatus"), cancellationToken);

    private static long TimeOf(JsonElement status) =>
        DateTimeOffset.FromUnixTimeMilliseconds(status.Read(WireJson.Default.WireExchangeStatus).Time).ToUnixTimeMilliseconds();

    private async Task WaitForAsync(Task reading, CancellationToken cancellationToken)
    {
        await reading.WaitAsync(LongestWait, time, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellationToken.ThrowIfCancellationRequested();
    }

    private async Task<long?> ReadAsync(InfoRequest request, CancellationToken cancellationToken)
    {
        Volatile.Write(ref _askedAt, time.GetTimestamp());
        try
        {
            var asked = LocalNow;
            var exchangeTime = await rest.QueryAsync(request, TimeOf, cancellationToken).ConfigureAwait(false);
            Take(exchangeTime, asked, answered: Math.Max(asked, LocalNow));
            return exchangeTime;
        }
        catch (HttpRequestException exception)
        {
            // Asking again before each request would only hold them all up.
            _isInDoubt = false;
            logger.ClockUnread(exception.Message);
            return null;
        }
    }

    private void Take(long exchangeTime, long asked, long answered)
    {
        var elapsed = time.GetElapsedTime(_origin);
        var localOrigin = LocalNow - (long)elapsed.TotalMilliseconds;
        ClockOffset.Verdict verdict;
        lock (_gate)
        {
            // A local clock that has been set has moved against the elapsed time, which nothing sets.
            if (Math.Abs(localOrigin - _localOrigin) > LargestDriftMilliseconds)
            {
                _estimate.Distrust();
            }

            _localOrigin = localOrigin;
            verdict = _estimate.Take(exchangeTime - answered, exchangeTime - asked, elapsed);
            Volatile.Write(ref _offset, _estimate.Value);
            _isInDoubt = verdict != ClockOffset.Verdict.Confirmed;
            _hasCostNonce = false;
        }

        if (verdict == ClockOffset.Verdict.Behind)
        {
            logger.ClockBehind(Now - exchangeTime);
        }
    }
}
