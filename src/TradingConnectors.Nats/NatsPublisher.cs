namespace TradingConnectors.Nats;

/// <summary>
/// Sends a connector's events from its journal to NATS JetStream, in order and each once, across outages of the broker
/// and crashes of the bot. It never stalls trading.
/// </summary>
public static class NatsPublisher
{
    /// <inheritdoc cref="RunAsync(Connector, NatsPublisherOptions, CancellationToken)"/>
    public static Task RunAsync(Connector connector, NatsPublisherOptions options) => RunAsync(connector, options, CancellationToken.None);

    /// <summary>
    /// Publishes in the background, from where the broker's copy ends, until the connector has stopped and either the broker
    /// has every event or <see cref="NatsPublisherOptions.DrainTimeout"/> has passed. A broker that is down is tried every second.
    /// </summary>
    /// <exception cref="ArgumentException">At once: an option is wrong, or the connector has no journal.</exception>
    /// <exception cref="NatsPublisherException">Through the task: going on would lose or repeat events.</exception>
    /// <exception cref="JournalException">Through the task: the journal cannot be read.</exception>
    public static Task RunAsync(Connector connector, NatsPublisherOptions options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(connector);
        ArgumentNullException.ThrowIfNull(options);
        options = options.ValidatedCopy();
        RequireJournal(connector);
        var relay = new Relay(connector, options);
        return Task.Run(() => RunAsync(relay, connector, options.DrainTimeout, cancellationToken), CancellationToken.None);
    }

    private static async Task RunAsync(Relay relay, Connector connector, TimeSpan drainTimeout, CancellationToken cancellationToken)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var stopped = UntilStoppedAsync(connector, limit.Token);
        var relaying = relay.RunAsync(limit.Token);
        await Task.WhenAny(stopped, relaying).ConfigureAwait(false);
        await relaying.WaitAsync(drainTimeout, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await limit.CancelAsync().ConfigureAwait(false);
        try
        {
            await Task.WhenAll(relaying, stopped).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            cancellationToken.ThrowIfCancellationRequested();
        }
    }

    private static async Task UntilStoppedAsync(Connector connector, CancellationToken cancellationToken)
    {
        while (true)
        {
            using var events = connector.Subscribe();
            try
            {
                await events.LongCountAsync(cancellationToken).ConfigureAwait(false);
                return;
            }
            catch (SubscriptionOverflowException)
            {
                // Only the end matters here.
            }
        }
    }

    private static void RequireJournal(Connector connector)
    {
        try
        {
            connector.Subscribe(long.MaxValue).Dispose();
        }
        catch (InvalidOperationException)
        {
            throw new ArgumentException("Publishing to NATS needs a journal, which is where events wait for the broker.");
        }
        catch (JournalException)
        {
            // There is one, and it has not reached that number.
        }
    }
}
