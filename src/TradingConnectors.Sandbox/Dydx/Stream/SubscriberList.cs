using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The open sockets, and the passing on of updates to them. It is not thread-safe.</summary>
internal sealed class SubscriberList(FaultPlan faults)
{
    private readonly List<Subscriber> _clients = [];

    public IReadOnlyList<Subscriber> All => _clients;

    /// <summary>Whether any update has waited for a batch since the last flush.</summary>
    public bool HasBatches { get; private set; }

    public Subscriber? TryAdd(ClientSocket socket)
    {
        if (_clients.Count >= ServerLimits.Sockets)
        {
            return null;
        }

        var client = new Subscriber(socket, new(socket, faults));
        _clients.Add(client);
        client.Greet();
        return client;
    }

    public void Remove(Subscriber client) => _clients.Remove(client);

    public void Publish(List<Update> updates, long now)
    {
        foreach (var client in _clients)
        {
            foreach (var update in updates.Where(update => client.Subscriptions.ContainsKey(update.Topic)))
            {
                if (update is SubaccountUpdate)
                {
                    client.Stream.Carry(() => Deliver(client, update), now);
                }
                else
                {
                    Deliver(client, update);
                }
            }
        }
    }

    /// <inheritdoc cref="FaultyStream.Tick"/>
    public void Tick(long now) => _clients.ForEach(client => client.Stream.Tick(now));

    public void FlushBatches()
    {
        _clients.ForEach(client => client.FlushBatches());
        HasBatches = false;
    }

    // An update that was held back can outlast its subscription.
    private void Deliver(Subscriber client, Update update) =>
        HasBatches |= client.Subscriptions.ContainsKey(update.Topic) && client.Publish(update.Topic, UpdateShapes.Contents(update));
}
