using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Makes the reads that trading can go on without, and knows which of them are failing. Each outage is logged once.
/// A part, such as "the dex xyz", may take several types of query. It is thread-safe.
/// </summary>
internal sealed class Outages(TimeProvider time, ILogger logger)
{
    // One isolated error must not leave a part out of the starting state.
    private const int AttemptsBeforeOutage = 3;

    // Each read of a part that hangs holds up whatever it is read with.
    private static readonly TimeSpan RestAfterTimeout = TimeSpan.FromMinutes(1);

    private readonly ConcurrentDictionary<(string Part, string Query), string> _causes = new();
    private readonly ConcurrentDictionary<string, (long At, string Cause)> _timeouts = new();

    /// <summary>Why the last such read failed, as a sentence; null if it did not.</summary>
    public string? CauseOf(string part, string query) => _causes.GetValueOrDefault((part, query));

    /// <summary>True if the read succeeded.</summary>
    public async Task<bool> TryAsync(string part, string query, Func<Task> read)
    {
        var attempts = CauseOf(part, query) is null ? AttemptsBeforeOutage : 1;
        var cause = RecentTimeout(part);
        for (var attempt = 0; attempt < attempts && RecentTimeout(part) is null; attempt++)
        {
            cause = await FailureOfAsync(part, read).ConfigureAwait(false);
            if (cause is null)
            {
                NoteSuccess(part, query);
                return true;
            }
        }

        NoteFailure(part, query, cause ?? "No answer came in time.");
        return false;
    }

    /// <summary>Lets the next read of a part go out although an earlier one hung.</summary>
    public void EndRest(string part) => _timeouts.TryRemove(part, out _);

    private string? RecentTimeout(string part) =>
        _timeouts.TryGetValue(part, out var last) && time.GetElapsedTime(last.At) < RestAfterTimeout ? last.Cause : null;

    private async Task<string?> FailureOfAsync(string part, Func<Task> read)
    {
        try
        {
            await read().ConfigureAwait(false);
            return null;
        }
        catch (HttpRequestException exception)
        {
            if (exception.InnerException is TimeoutException)
            {
                _timeouts[part] = (time.GetTimestamp(), exception.Message);
            }

            return exception.Message;
        }
    }

    private void NoteSuccess(string part, string query)
    {
        if (_causes.TryRemove((part, query), out _))
        {
            logger.PartReadAgain(query, part);
        }
    }

    private void NoteFailure(string part, string query, string cause)
    {
        if (CauseOf(part, query) is null)
        {
            logger.PartUnread(part, cause);
        }

        _causes[(part, query)] = cause;
    }
}
