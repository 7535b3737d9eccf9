using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Hands the frames about markets to the feed. One that cannot be read is logged, and does not count as a sign of life.</summary>
internal sealed class MarketFrames(VenueFeed feed, MarketNames names, TopicWatch topics, StreamDelay delay, ExchangeClock clock, ILogger logger)
{
    private readonly ConcurrentDictionary<string, TradeCursor> _trades = new();
    private readonly BookFrames _books = new(names, topics, delay);

    /// <summary>Lets a coin's trades through from a time in Unix milliseconds onwards.</summary>
    public void BeginTrades(string coin, long from) => _trades.TryAdd(coin, new TradeCursor(from));

    public void Book(JsonElement data) => Read("l2Book", data, () => _books.Levels(data), feed.Report);

    public void BestPrices(JsonElement data) => Read("bbo", data, () => _books.BestPrices(data), feed.Report);

    public void Prices(JsonElement data) => Read("activeAssetCtx", data, () => MarketTranslator.Prices(data, names), prices =>
    {
        topics.Heard(Subscriptions.KeyOf("activeAssetCtx", data));
        feed.Report(MarketTranslator.AsOf(prices, delay.TimeOfArrival));
    });

    /// <summary>The connection has ended.</summary>
    public void Forget()
    {
        _books.Forget();
        delay.Forget();
    }

    public void Trades(JsonElement rows)
    {
        var trades = new List<(WireTrade Wire, MarketTrade Trade)>();
        foreach (var row in rows.ValueKind == JsonValueKind.Array ? rows.Rows().ToList() : [rows])
        {
            Read("trades", row, () => Translate(row.Read(WireJson.Default.WireTrade)), trade =>
            {
                topics.Heard(Subscriptions.KeyOf("trades", row));
                trades.Add(trade);
            });
        }

        foreach (var (wire, trade) in trades.OrderBy(each => each.Wire.Time))
        {
            if (_trades.GetValueOrDefault(wire.Coin)?.IsNew(wire) == true)
            {
                feed.Report(trade);
            }
        }

        (WireTrade, MarketTrade) Translate(WireTrade wire) => (wire, MarketTranslator.Trade(wire, names) with { Timestamp = Plausible.Time(wire.Time, clock.Present) });
    }

    private void Read<T>(string type, JsonElement item, Func<T> translate, Action<T> report)
    {
        T value;
        try
        {
            value = translate();
        }
        catch (Exception exception)
        {
            logger.ItemUnreadable(item.ValueKind == JsonValueKind.Undefined ? type : Causes.Quote(item.GetRawText()), exception);
            return;
        }

        report(value);
    }

    /// <summary>Drops the recent trades that every subscription begins with. Blocks arrive in order, so only the last one's ids are kept.</summary>
    private sealed class TradeCursor(long from)
    {
        private readonly HashSet<ulong> _inLastBlock = [];
        private long _lastBlock = from;

        public bool IsNew(WireTrade trade)
        {
            if (trade.Time > _lastBlock)
            {
                _lastBlock = trade.Time;
                _inLastBlock.Clear();
            }

            return trade.Time == _lastBlock && _inLastBlock.Add(trade.Tid);
        }
    }
}
