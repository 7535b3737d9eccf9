using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The open connections, and what is pushed to them. It is not thread-safe.</summary>
internal sealed class StreamHub
{
    private const int ConnectionsPerAddress = 10;
    private const long SilenceLimit = 60_000;
    private const long StatePause = 500;

    private readonly ExchangeState _state;
    private readonly FaultPlan _faults;
    private readonly List<StreamClient> _clients = [];
    private readonly StreamMethods _methods;
    private readonly MinuteBudget _connecting;
    private readonly MinuteBudget _messages;

    public StreamHub(ExchangeState state, FaultPlan faults)
    {
        _state = state;
        _faults = faults;
        _methods = new(state, _clients);
        _connecting = new(30, state.Options.RateLimits);
        _messages = new(2000, state.Options.RateLimits);
    }

    /// <summary>Admits a connection, or returns null if there are too many.</summary>
    public StreamClient? TryAdd(ClientSocket socket)
    {
        if (_clients.Count >= (_state.Options.RateLimits ? ConnectionsPerAddress : ServerLimits.Sockets) || !_connecting.TrySpend(1, _state.Now))
        {
            return null;
        }

        _clients.Add(new(socket, new(socket, _faults), _state));
        return _clients[^1];
    }

    public void Remove(StreamClient client) => _clients.Remove(client);

    public void DropAll() => _clients.ToList().ForEach(Drop);

    /// <inheritdoc cref="StreamMethods.Run"/>
    public Post? Receive(StreamClient client, byte[] message)
    {
        if (!_clients.Contains(client))
        {
            return null;
        }

        if (_messages.TrySpend(1, _state.Now))
        {
            return _methods.Run(client, message);
        }

        Drop(client);
        return null;
    }

    /// <summary>Tells what a request has caused. Most cause nothing, and then no feed is visited.</summary>
    public void PublishEvents()
    {
        if (_state.Events.Count > 0)
        {
            PublishChanges();
        }
    }

    /// <summary>Tells what has happened since the last call, also where the simulated market has moved its quotes, which is no event.</summary>
    public void PublishChanges()
    {
        // Taken first, so that a feed that throws cannot have them told again with every later request.
        ExchangeEvent[] events = [.. _state.Events];
        _state.Events.Clear();
        Array.ForEach(events, each => _state.Observer?.Invoke(each));
        foreach (var client in _clients)
        {
            foreach (var feed in client.Feeds.Values)
            {
                foreach (var data in feed.Changes?.Invoke(events) ?? [])
                {
                    client.SendChange(feed, data);
                }
            }
        }
    }

    /// <summary>Pushes the states and held messages that are due, and drops the connections that have been sent nothing for a minute.</summary>
    public void Tick()
    {
        var usualPause = Math.Min(StatePause, 2 * (long)_state.Options.BlockInterval.TotalMilliseconds);
        foreach (var client in _clients)
        {
            client.Tick();
            foreach (var feed in client.Feeds.Values.Where(feed => _state.Now - feed.StateSentAt >= (feed.Pause ?? usualPause)))
            {
                client.SendState(feed);
            }
        }

        _clients.FindAll(client => _state.Now - client.LastSentAt >= SilenceLimit).ForEach(Drop);
    }

    private void Drop(StreamClient client)
    {
        client.Drop();
        Remove(client);
    }
}
