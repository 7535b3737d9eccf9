using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>Posts signed requests on the stream's connection, and matches the answers to them.</summary>
internal sealed class SocketPosts(Func<SupervisedSocket> socket, RateLimiter? limiter, TimeProvider time)
{
    // The exchange allows an IP address 100 posts in flight. The last of them are kept for exits and cancels.
    private const int MaxInFlight = 64;
    private const int MaxInFlightWithExits = 96;

    // A connection that has swallowed one request is likely to swallow its retry and its cancel too.
    private static readonly TimeSpan RestAfterFailure = TimeSpan.FromSeconds(30);

    private readonly ConcurrentDictionary<long, TaskCompletionSource<JsonElement>> _inFlight = new();
    private long _lastId;
    private long _failedAt = long.MinValue;

    private bool IsResting => Volatile.Read(ref _failedAt) is not long.MinValue and var failedAt && time.GetElapsedTime(failedAt) < RestAfterFailure;

    /// <summary>Posts exactly these bytes. Null means that nothing was sent, because the socket is down, busy or has just failed.</summary>
    /// <exception cref="HttpRequestException">The request may have run, and no answer says so.</exception>
    public async Task<ActionReply?> TryActAsync(byte[] signedBody, ActionKind kind, CancellationToken cancellationToken)
    {
        if (IsResting || _inFlight.Count >= (kind is ActionKind.Exit or ActionKind.Cancel ? MaxInFlightWithExits : MaxInFlight))
        {
            return null;
        }

        var id = Interlocked.Increment(ref _lastId);
        var answer = _inFlight[id] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            if (socket().TrySend(Frame(id, signedBody), cancellationToken) is not { } ended)
            {
                return null;
            }

            await Task.WhenAny(answer.Task, ended).WaitAsync(cancellationToken).ConfigureAwait(false);
            return answer.Task.IsCompleted
                ? Read((await answer.Task.ConfigureAwait(false)).Field("response"))
                : throw new HttpRequestException($"The socket was lost before Hyperliquid answered: {await ended.ConfigureAwait(false)}.");
        }
        catch (Exception)
        {
            Volatile.Write(ref _failedAt, time.GetTimestamp());
            throw;
        }
        finally
        {
            // This also frees what waits on the connection's end, which may be days away.
            _inFlight.TryRemove(id, out _);
            answer.TrySetResult(default);
        }
    }

    /// <summary>Takes the data of a frame on the channel <c>post</c>. An answer that nobody waits for any more is dropped.</summary>
    public void Receive(JsonElement data)
    {
        if (data.Field("id") is { ValueKind: JsonValueKind.Number } number && number.TryGetInt64(out var id) && _inFlight.TryGetValue(id, out var waiter))
        {
            waiter.TrySetResult(data.Clone());
        }
    }

    private static byte[] Frame(long id, byte[] signedBody) =>
    [
        .. "{\"method\":\"post\",\"id\":"u8,
        .. Encoding.UTF8.GetBytes(FormattableString.Invariant($"{id}")),
        .. ",\"request\":{\"type\":\"action\",\"payload\":"u8,
        .. signedBody,
        .. "}}"u8,
    ];

    private ActionReply Read(JsonElement response)
    {
        if (response.Field("type").Text() != "error")
        {
            limiter?.NoteSuccess();
            return new Answer(ActionReply.Subject, response.Field("payload")).Read(ActionReply.Read);
        }

        // This stands for an HTTP status, which does not show that the request did not run.
        var error = response.Field("payload").Text() ?? "";
        if (error.Contains("429", StringComparison.Ordinal))
        {
            limiter?.BackOff();
        }

        throw new HttpRequestException($"Hyperliquid answered the request on the socket with an error ({Causes.Quote(error)}).");
    }
}
