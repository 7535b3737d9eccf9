using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using NetMQ;
using NetMQ.Sockets;

namespace TradingConnectors.ZeroMq;

/// <summary>
/// Publishes a connector's events on a PUB socket, each as two frames: the topic <c>order_events</c> and its JSON. It never stalls
/// trading. A subscriber that is absent or slow loses events, and sees that as a gap in their sequence numbers.
/// </summary>
public static class ZeroMqPublisher
{
    /// <summary>The first frame of every message.</summary>
    private const string Topic = "order_events";

    /// <inheritdoc cref="RunAsync(Connector, ZeroMqPublisherOptions, CancellationToken)"/>
    public static Task RunAsync(Connector connector, ZeroMqPublisherOptions options) => RunAsync(connector, options, CancellationToken.None);

    /// <summary>Opens the socket and subscribes before it returns, then publishes in the background until the connector has stopped.</summary>
    /// <exception cref="ArgumentException">At once: an option is wrong, or the address cannot be used.</exception>
    public static Task RunAsync(Connector connector, ZeroMqPublisherOptions options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(connector);
        ArgumentNullException.ThrowIfNull(options);
        options = options.ValidatedCopy();
        var logger = options.LoggerFactory.CreateLogger(typeof(ZeroMqPublisher));
        var socket = Open(options);
        var events = connector.Subscribe();
        return Task.Run(PublishAsync, CancellationToken.None);

        async Task PublishAsync()
        {
            using (socket)
            {
                while (await SendAsync(socket, events, cancellationToken).ConfigureAwait(false) is { } overflow)
                {
                    logger.FellBehind(connector.Name, overflow.LastSequence + 1);
                    events = connector.Subscribe();
                }

                // NetMQ sends on a background thread, and cannot tell when one socket's queue is empty.
                await Task.Delay(options.DrainTimeout, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    /// <returns>What ended the subscription early, if anything did.</returns>
    private static async Task<SubscriptionOverflowException?> SendAsync(PublisherSocket socket, EventSubscription events, CancellationToken cancellationToken)
    {
        using var subscription = events;
        try
        {
            await foreach (var next in events.WithCancellation(cancellationToken).ConfigureAwait(false))
            {
                // A PUB socket drops what a subscriber has no room for, so this never waits.
                socket.SendMoreFrame(Topic).SendFrame(next.ToJson());
            }

            return null;
        }
        catch (SubscriptionOverflowException overflow)
        {
            return overflow;
        }
    }

    private static PublisherSocket Open(ZeroMqPublisherOptions options)
    {
        var socket = new PublisherSocket();
        try
        {
            socket.Options.SendHighWatermark = options.HighWaterMark;
            socket.Options.Linger = TimeSpan.Zero;
            Action<string> attach = options.Connect ? socket.Connect : socket.Bind;
            attach(options.Address!.Trim());
            return socket;
        }
        catch (Exception error)
        {
            socket.Dispose();
            throw ZeroMqPublisherOptions.Fault(nameof(options.Address), error switch
            {
                AddressAlreadyInUseException or SocketException { SocketErrorCode: SocketError.AddressAlreadyInUse } =>
                    "is in use: give each connector its own, or let them connect to one subscriber",
                SocketException refused => $"cannot be used: {refused.Message.TrimEnd('.')}",
                _ => "must be an address that this machine can use, such as tcp://127.0.0.1:5556",
            });
        }
    }
}
