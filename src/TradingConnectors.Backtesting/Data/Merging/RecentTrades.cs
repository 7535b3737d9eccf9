namespace TradingConnectors.Backtesting;

/// <summary>One market's latest trades, since an exchange sends some again to each new connection.</summary>
internal sealed class RecentTrades
{
    private const int Remembered = 2_000;

    private readonly Dictionary<string, TradeEvent> _byId = [];
    private readonly Queue<string> _ids = new();

    /// <summary>Returns false for a repeat. An id alone does not make one, as some exchanges reuse ids or leave them at zero.</summary>
    public bool Add(TradeEvent trade)
    {
        if (trade.TradeId is not { Length: > 0 } id || id == "0")
        {
            return true;
        }

        if (!_byId.TryAdd(id, trade))
        {
            var earlier = _byId[id];
            _byId[id] = trade;
            return (earlier.Side, earlier.Price, earlier.Amount) != (trade.Side, trade.Price, trade.Amount);
        }

        _ids.Enqueue(id);
        if (_ids.Count > Remembered)
        {
            _byId.Remove(_ids.Dequeue());
        }

        return true;
    }
}
