using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>
/// Keeps one channel's subscriptions within the indexer's limit for a connection. Its refusal names no channel, so one too many
/// would be asked for again and again, on the connection that also carries the orders.
/// </summary>
internal sealed class PairSubscriptions(SupervisedSocket socket, string channel)
{
    private const int MaxPairs = 32;

    private readonly Lock _gate = new();
    private readonly HashSet<string> _pairs = [];

    /// <exception cref="NotSupportedException">The channel has as many pairs as it may.</exception>
    public Task AddAsync(string tradingPair, CancellationToken cancellationToken) => TryReserve(tradingPair)
        ? socket.SubscribeAsync(Subscriptions.To(channel, tradingPair), cancellationToken)
        : throw new NotSupportedException($"dYdX streams the books, or the trades, of at most {MaxPairs} pairs to one connector.");

    /// <summary>For what can also be polled. It asks for nothing if the channel is full, and nobody waits for the answer.</summary>
    public void AddIfRoom(string id)
    {
        if (TryReserve(id))
        {
            socket.Keep(Subscriptions.To(channel, id));
        }
    }

    private bool TryReserve(string id)
    {
        lock (_gate)
        {
            return _pairs.Contains(id) || (_pairs.Count < MaxPairs && _pairs.Add(id));
        }
    }
}
