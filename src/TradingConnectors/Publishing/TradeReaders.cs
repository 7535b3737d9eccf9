using System.Collections.Concurrent;
using System.Threading.Channels;

namespace TradingConnectors.Publishing;

/// <summary>Hands public trades to those who read them. It is thread-safe.</summary>
internal sealed class TradeReaders(int capacity)
{
    private readonly ConcurrentDictionary<Channel<MarketTrade>, string> _pairByReader = [];
    private volatile bool _hasEnded;

    public Channel<MarketTrade> Join(string tradingPair)
    {
        var buffer = Channel.CreateBounded<MarketTrade>(capacity);
        _pairByReader[buffer] = tradingPair;
        if (_hasEnded)
        {
            End();
        }

        return buffer;
    }

    public void Leave(Channel<MarketTrade> buffer) => _pairByReader.TryRemove(buffer, out _);

    public void Publish(MarketTrade trade)
    {
        foreach (var (buffer, tradingPair) in _pairByReader)
        {
            if (tradingPair == trade.TradingPair && !buffer.Writer.TryWrite(trade))
            {
                buffer.Writer.TryComplete(new ConnectorException($"The reader of the trades of {tradingPair} fell SubscriptionCapacity trades behind.", null));
            }
        }
    }

    public void End()
    {
        _hasEnded = true;
        foreach (var buffer in _pairByReader.Keys)
        {
            buffer.Writer.TryComplete();
        }
    }
}
