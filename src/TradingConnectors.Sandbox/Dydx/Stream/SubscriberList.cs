namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The open sockets, and the passing on of updates to them. It is not thread-safe.</summary>
internal sealed class SubscriberList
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

        var client = new Subscriber(socket);
        _clients.Add(client);
        client.Greet();
        return client;
    }

    public void Remove(Subscriber client) => _clients.Remove(client);

    public void Publish(List<Update> updates)
    {
        foreach (var client in _clients)
        {
            foreach (var update in updates.Where(update => client.Subscriptions.ContainsKey(update.Topic)))
            {
                HasBatches |= client.Publish(update.Topic, UpdateShapes.Contents(update));
            }
        }
    }

    public void FlushBatches()
    {
        _clients.ForEach(client => client.FlushBatches());
        HasBatches = false;
    }
}
