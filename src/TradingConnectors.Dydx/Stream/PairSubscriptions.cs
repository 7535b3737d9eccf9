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
    public Task AddAsync(string tradingPair, CancellationToken cancellationToken)
    {
        lock (_gate)
        {
            if (_pairs.Count == MaxPairs && !_pairs.Contains(tradingPair))
            {
                throw new NotSupportedException($"dYdX streams the books, or the trades, of at most {MaxPairs} pairs to one connector.");
            }

            _pairs.Add(tradingPair);
        }

        return socket.SubscribeAsync(Subscriptions.To(channel, tradingPair), cancellationToken);
    }
}
