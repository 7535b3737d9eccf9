using Microsoft.Extensions.Logging;

namespace TradingConnectors.Nats;

/// <summary>Moves events from the journal to the broker. After any failure it asks the broker where to go on, so it buffers nothing.</summary>
internal sealed class Relay(Connector connector, NatsPublisherOptions options)
{
    private readonly Subjects _subjects = Subjects.Of(options.SubjectPrefix, connector);
    private readonly ILogger _logger = options.LoggerFactory.CreateLogger(typeof(NatsPublisher));
    private StoredEvent? _last;
    private string? _trouble;

    /// <summary>Ends when the connector has stopped and the broker has all its events.</summary>
    public async Task RunAsync(CancellationToken cancellationToken)
    {
        try
        {
            while (!await TryRelayAsync(cancellationToken).ConfigureAwait(false))
            {
                await Task.Delay(options.RetryPause, cancellationToken).ConfigureAwait(false);
            }
        }
        catch (Exception error) when (error is NatsPublisherException or JournalException)
        {
            _logger.GaveUp(connector.Name, error.Message);
            throw;
        }
        catch (OperationCanceledException)
        {
            _logger.NotDrained(connector.Name);
            throw;
        }
    }

    private async Task<bool> TryRelayAsync(CancellationToken cancellationToken)
    {
        try
        {
            var broker = new BrokerSession(options, _subjects);
            await using (broker.ConfigureAwait(false))
            {
                _last = await broker.OpenAsync(_last, cancellationToken).ConfigureAwait(false);
                return await PublishAsync(broker, cancellationToken).ConfigureAwait(false);
            }
        }
        catch (Exception error) when (error is not (NatsPublisherException or JournalException { ResumeAfter: null }))
        {
            cancellationToken.ThrowIfCancellationRequested();
            Report(error is OperationCanceledException ? "The broker did not answer." : $"{error.Message} {error.InnerException?.Message}".Trim());
            return false;
        }
    }

    private async Task<bool> PublishAsync(BrokerSession broker, CancellationToken cancellationToken)
    {
        using var events = ResumePoint.Subscribe(connector, _last, OnGap);
        await foreach (var next in events.WithCancellation(cancellationToken).ConfigureAwait(false))
        {
            // A crash could give its number to another event.
            if (!next.IsJournalled)
            {
                Report("The journal cannot be written.");
                return false;
            }

            var after = _last?.Sequence ?? 0;
            if (next.Sequence > after)
            {
                _last = await broker.PublishAsync(next, cancellationToken).ConfigureAwait(false);
                Recover(after);
            }
        }

        return true;
    }

    private void OnGap(string cause)
    {
        if (!options.AllowGaps)
        {
            throw new NatsPublisherException($"{cause} Set {nameof(options.AllowGaps)} to go on, once consumers know that they will miss events.");
        }

        _logger.Skipped(connector.Name, cause);
    }

    // An outage is logged when it begins, changes and ends, not at every attempt.
    private void Report(string trouble)
    {
        if (trouble != _trouble)
        {
            _trouble = trouble;
            _logger.WillRetry(connector.Name, trouble);
        }
    }

    private void Recover(long after)
    {
        if (_trouble is not null)
        {
            _trouble = null;
            _logger.Resumed(connector.Name, after);
        }
    }
}
