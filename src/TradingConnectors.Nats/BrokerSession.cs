using System.Text;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace TradingConnectors.Nats;

/// <summary>One connection to the broker, given up at its first failure.</summary>
internal sealed class BrokerSession : IAsyncDisposable
{
    private const int StreamNotFound = 10059;
    private const int MessageNotFound = 10037;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly NatsPublisherOptions _options;
    private readonly Subjects _subjects;
    private readonly NatsConnection _connection;
    private readonly NatsJSContext _jetStream;
    private ulong _lastPlace;

    public BrokerSession(NatsPublisherOptions options, Subjects subjects)
    {
        var settings = new NatsOpts
        {
            Url = string.Join(',', options.Brokers),
            Name = subjects.Own,
            AuthOpts = new NatsAuthOpts { CredsFile = options.CredentialsFile },
            ConnectTimeout = Patience,
            RequestTimeout = Patience,
        };
        _options = options;
        _subjects = subjects;
        _connection = new NatsConnection(options.ConfigureConnection?.Invoke(settings) ?? settings);
        _jetStream = new NatsJSContext(_connection);
    }

    /// <summary>Connects, and finds the last event that the broker has taken.</summary>
    /// <param name="acknowledged">The last one that this run knows it took.</param>
    /// <param name="cancellationToken">Ends the wait.</param>
    public async Task<StoredEvent?> OpenAsync(StoredEvent? acknowledged, CancellationToken cancellationToken)
    {
        await _connection.ConnectAsync().AsTask().WaitAsync(cancellationToken).ConfigureAwait(false);
        using var limit = Limit(cancellationToken);
        var stream = await FindOrCreateStreamAsync(limit.Token).ConfigureAwait(false);
        RequireUsable(stream.Info.Config);

        // In this order, a copy that an earlier connection delivers between the two reads fails the next publication.
        _lastPlace = (await LastOnAsync(stream, _subjects.Own, limit.Token).ConfigureAwait(false))?.Place ?? 0;
        var last = await LastOnAsync(stream, _subjects.UnderAnyName, limit.Token).ConfigureAwait(false);

        // What the stream's limits have removed was delivered. What a broker has lost with its store is sent again.
        await stream.RefreshAsync(limit.Token).ConfigureAwait(false);
        return last ?? (acknowledged?.Place < stream.Info.State.FirstSeq ? acknowledged : null);
    }

    /// <summary>
    /// The broker takes the event only directly after the last one. That keeps the order and refuses a late copy even
    /// when the message id has left the duplicate window.
    /// </summary>
    public async Task<StoredEvent> PublishAsync(ConnectorEvent next, CancellationToken cancellationToken)
    {
        var terms = new NatsJSPubOpts
        {
            MsgId = FormattableString.Invariant($"{next.StreamId}:{next.Sequence}"),
            ExpectedStream = _options.StreamName,
            ExpectedLastSubjectSequence = _lastPlace,
        };
        using var limit = Limit(cancellationToken);
        var json = Encoding.UTF8.GetBytes(next.ToJson());
        var answer = await _jetStream.PublishAsync(_subjects.Own, json, NatsRawSerializer<byte[]>.Default, terms, cancellationToken: limit.Token).ConfigureAwait(false);
        answer.EnsureSuccess();
        _lastPlace = answer.Seq;
        return StoredEvent.Of(next, answer.Seq);
    }

    public async ValueTask DisposeAsync() =>
        await _connection.DisposeAsync().AsTask().WaitAsync(Patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    // While the client reconnects, its own timeouts do not run.
    private static CancellationTokenSource Limit(CancellationToken cancellationToken)
    {
        var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        limit.CancelAfter(Patience);
        return limit;
    }

    private static async Task<StoredEvent?> LastOnAsync(INatsJSStream stream, string subject, CancellationToken cancellationToken)
    {
        try
        {
            var found = await stream.GetAsync(new StreamMsgGetRequest { LastBySubj = subject }, cancellationToken).ConfigureAwait(false);
            return StoredEvent.Parse(found.Message.Data.Span, found.Message.Seq);
        }
        catch (NatsJSApiException error) when (error.Error.ErrCode == MessageNotFound)
        {
            return null;
        }
    }

    private void RequireUsable(StreamConfig stream)
    {
        if (stream.Retention != StreamConfigRetention.Limits)
        {
            throw new NatsPublisherException($"The stream {_options.StreamName} forgets what consumers have read, so a restart would repeat it: use a stream with limits retention.");
        }

        // Publishing would get no answer, which looks like an outage that never ends.
        if (stream.Subjects?.Any(_subjects.IsTakenBy) != true)
        {
            throw new NatsPublisherException(
                $"The stream {_options.StreamName} does not take the subject {_subjects.Own}: add {_options.SubjectPrefix}.> to its subjects, or set another StreamName.");
        }
    }

    private async Task<INatsJSStream> FindOrCreateStreamAsync(CancellationToken cancellationToken)
    {
        try
        {
            return await _jetStream.GetStreamAsync(_options.StreamName, cancellationToken: cancellationToken).ConfigureAwait(false);
        }
        catch (NatsJSApiException error) when (error.Error.ErrCode == StreamNotFound)
        {
            return await _jetStream.CreateStreamAsync(new StreamConfig(_options.StreamName, [$"{_options.SubjectPrefix}.>"]), cancellationToken).ConfigureAwait(false);
        }
    }
}
