using Microsoft.Extensions.Logging;

namespace TradingConnectors.Publishing;

/// <summary>Feeds one listener from a subscription of its own, so that a slow listener delays nobody else.</summary>
internal sealed class ListenerPump(ConnectorListener listener, EventSubscription events, ILogger logger) : IDisposable
{
    private volatile bool _removed;

    public async Task RunAsync(Action ended)
    {
        try
        {
            while (await events.WaitToReadAsync(CancellationToken.None) && !_removed)
            {
                if (events.TryRead(out var next))
                {
                    Guard(listener.Notify, next);
                    Guard(listener.NotifyByKind, next);
                }
            }
        }
        catch (SubscriptionOverflowException overflow)
        {
            Guard(listener.Notify, overflow);
        }
        finally
        {
            ended();
        }
    }

    public void Dispose()
    {
        _removed = true;
        events.Dispose();
    }

    private void Guard<T>(Action<T> callback, T argument)
    {
        try
        {
            callback(argument);
        }
        catch (Exception error)
        {
            logger.ListenerThrew(error);
        }
    }
}
