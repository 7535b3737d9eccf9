using System.Text.Json;

namespace TradingConnectors.Backtesting;

/// <summary>Turns Hyperliquid's JSON for books, quotes and trades into events.</summary>
internal sealed class HyperliquidFrames
{
    private readonly FileReading _reading;
    private readonly BookSides _sides = new();

    public HyperliquidFrames(FileReading reading)
    {
        _reading = reading;
        reading.Exchange = Symbols.Hyperliquid;
    }

    /// <summary>Reads a WebSocket frame. Those of other channels, such as pongs, give nothing.</summary>
    public void ReadFrame(JsonElement frame, DateTimeOffset receiveTime, List<MarketEvent> events)
    {
        switch (frame.Text("channel"))
        {
            case "l2Book":
                ReadBook(frame.Get("data"), receiveTime, events);
                break;
            case "bbo":
                ReadQuote(frame.Get("data"), receiveTime, events);
                break;
            case "trades":
                foreach (var trade in frame.Get("data").Items("data"))
                {
                    ReadTrade(trade, receiveTime, events);
                }

                break;
        }
    }

    /// <summary>Reads a trade, or the taker's fill. Without a receive time it is received when it happens.</summary>
    public void ReadTrade(JsonElement trade, DateTimeOffset? receiveTime, List<MarketEvent> events)
    {
        // Settlements and conversions of dust can lack a price or a size.
        if (_reading.PairOf(trade.Text("coin")) is not { } pair || trade.Amount("sz") is not (> 0 and var amount) || trade.Number("px") == 0)
        {
            return;
        }

        var time = trade.Time("time");
        events.Add(new TradeEvent
        {
            TradingPair = pair,
            ExchangeTime = time,
            ReceiveTime = receiveTime ?? _reading.InOrder(time),
            Side = trade.Text("side") switch
            {
                "B" => Side.Buy,
                "A" => Side.Sell,
                _ => throw trade.Get("side").Refusal("side", "A or B"),
            },
            Price = trade.Price("px"),
            Amount = amount,
            TradeId = trade.Optional("tid") is null ? null : trade.Text("tid"),
        });
    }

    private static BookLevel LevelOf(JsonElement level) => new() { Price = level.Price("px"), Amount = level.Amount("sz") };

    private void ReadBook(JsonElement book, DateTimeOffset receiveTime, List<MarketEvent> events)
    {
        if (_reading.PairOf(book.Text("coin")) is not { } pair)
        {
            return;
        }

        foreach (var (index, side) in book.Get("levels").Tuple("levels", 2).EnumerateArray().Index())
        {
            foreach (var level in side.Items("a side of levels"))
            {
                _sides.Add(isBid: index == 0, LevelOf(level));
            }
        }

        events.Add(_sides.TakeBook(pair, book.Time("time"), receiveTime, _sides.DepthOnHyperliquid));
    }

    private void ReadQuote(JsonElement quote, DateTimeOffset receiveTime, List<MarketEvent> events)
    {
        if (_reading.PairOf(quote.Text("coin")) is not { } pair)
        {
            return;
        }

        var best = quote.Get("bbo").Tuple("bbo", 2);
        events.Add(new QuoteEvent
        {
            TradingPair = pair,
            ExchangeTime = quote.Time("time"),
            ReceiveTime = receiveTime,
            Bid = best[0].ValueKind == JsonValueKind.Null ? null : LevelOf(best[0]),
            Ask = best[1].ValueKind == JsonValueKind.Null ? null : LevelOf(best[1]),
        });
    }
}
