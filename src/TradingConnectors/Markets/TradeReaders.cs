using System.Threading.Channels;

namespace TradingConnectors;

/// <summary>Hands public trades to those who read them. Used under the gate.</summary>
internal sealed class TradeReaders(int capacity)
{
    private readonly List<(string TradingPair, Channel<MarketTrade> Buffer)> _readers = [];
    private bool _ended;

    public Channel<MarketTrade> Join(string tradingPair)
    {
        var buffer = Channel.CreateBounded<MarketTrade>(capacity);
        _readers.Add((tradingPair, buffer));
        if (_ended)
        {
            End();
        }

        return buffer;
    }

    public void Leave(Channel<MarketTrade> buffer) => _readers.RemoveAll(reader => reader.Buffer == buffer);

    public void Publish(MarketTrade trade)
    {
        foreach (var (tradingPair, buffer) in _readers)
        {
            if (tradingPair == trade.TradingPair && !buffer.Writer.TryWrite(trade))
            {
                buffer.Writer.TryComplete(new ConnectorException($"The reader of the trades of {tradingPair} fell SubscriptionCapacity trades behind.", null));
            }
        }
    }

    public void End()
    {
        _ended = true;
        _readers.ForEach(reader => reader.Buffer.Writer.TryComplete());
        _readers.Clear();
    }
}
