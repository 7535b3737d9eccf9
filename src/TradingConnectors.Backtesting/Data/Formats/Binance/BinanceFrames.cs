using System.Text.Json;

namespace TradingConnectors.Backtesting;

/// <summary>Turns the WebSocket frames and book snapshots of one Binance market into events.</summary>
internal sealed class BinanceFrames(FileReading reading)
{
    private readonly BookSides _sides = new();
    private readonly BinanceDepth _depth = new();
    private (JsonElement Frame, DateTimeOffset ReceiveTime)? _earlySnapshot;
    private string? _symbol;
    private string? _pair;
    private string? _tradeKind;
    private DateTimeOffset? _latestTime;

    public static bool IsFrame(JsonElement frame) => (frame.Optional("stream") ?? frame.Optional("lastUpdateId") ?? frame.Optional("id") ?? frame.Optional("code")) is not null;

    public void ReadFrame(JsonElement frame, DateTimeOffset receiveTime, List<MarketEvent> events)
    {
        if (frame.Optional("lastUpdateId") is not null)
        {
            ReadSnapshot(frame, receiveTime, events);
            return;
        }

        if (frame.Optional("data") is not { } data || data.Optional("s") is null)
        {
            return;
        }

        // Spot's quotes name no kind.
        var kind = data.Optional("e") is null ? "bookTicker" : data.Text("e");
        Identify(data, kind, events);
        if (_pair is null)
        {
            return;
        }

        switch (kind)
        {
            case "depthUpdate":
                ReadDelta(_pair, data, receiveTime, events);
                break;
            case "bookTicker":
                events.Add(ReadQuote(_pair, data, receiveTime));
                break;
            case "markPriceUpdate":
                events.Add(ReadMark(_pair, data, receiveTime));
                break;

            // A file with both kinds has every trade twice.
            case "trade" or "aggTrade" when _tradeKind is null || _tradeKind == kind:
                _tradeKind = kind;
                ReadTrade(_pair, data, receiveTime, events);
                break;
        }
    }

    private static MarkEvent ReadMark(string pair, JsonElement data, DateTimeOffset receiveTime)
    {
        // Futures with a delivery date pay no funding.
        var hasFunding = data.Text("r").Length > 0 && data.Number("T") > 0;
        return new MarkEvent
        {
            TradingPair = pair,
            ExchangeTime = data.Time("E"),
            ReceiveTime = receiveTime,
            MarkPrice = data.Price("p"),
            OraclePrice = data.Optional("i")?.AsPrice("i"),
            FundingRate = hasFunding ? Numbers.CheckRate(data.Number("r"), "r") : null,
            NextFundingTime = hasFunding ? data.Time("T") : null,
        };
    }

    private void Identify(JsonElement data, string kind, List<MarketEvent> events)
    {
        var symbol = data.Text("s");
        if (symbol == _symbol)
        {
            return;
        }

        if (_symbol is not null)
        {
            throw data.Get("s").Refusal("the symbol", $"{_symbol}, as above; snapshots name no symbol, so keep each in its own file");
        }

        var isSpot = kind == "depthUpdate" ? data.Optional("pu") is null : data.Optional("e") is null || data.Optional("M") is not null;
        reading.Exchange = isSpot ? Symbols.BinanceSpot : symbol.Contains("USD_", StringComparison.Ordinal) ? Symbols.BinanceCoinMargined : Symbols.BinanceFutures;
        _symbol = symbol;
        _pair = reading.PairOf(symbol);
        if (_earlySnapshot is var (snapshot, receiveTime))
        {
            ReadSnapshot(snapshot, receiveTime, events);
        }
    }

    // Spot's quotes and snapshots carry no time. The receive clock may be seconds off, so they take the time of the frame before.
    private DateTimeOffset TimeOf(JsonElement data, DateTimeOffset receiveTime)
    {
        if ((data.Optional("T") ?? data.Optional("E"))?.AsTime("the time") is not { } time)
        {
            return _latestTime ?? receiveTime;
        }

        _latestTime = Times.Max(_latestTime ?? time, time);
        return time;
    }

    private void ReadSnapshot(JsonElement snapshot, DateTimeOffset receiveTime, List<MarketEvent> events)
    {
        if (_symbol is null)
        {
            _earlySnapshot = (snapshot.Clone(), receiveTime);
        }
        else if (_pair is not null)
        {
            AddLevels(snapshot, "bids", "asks");
            _depth.AddSnapshot(_sides.TakeBook(_pair, TimeOf(snapshot, receiveTime), receiveTime, depth: null), snapshot.Number("lastUpdateId"), events);
        }
    }

    private void ReadDelta(string pair, JsonElement data, DateTimeOffset receiveTime, List<MarketEvent> events)
    {
        AddLevels(data, "b", "a");
        var previousId = data.Optional("pu") is null ? data.Number("U") - 1 : data.Number("pu");
        _depth.AddDelta(_sides.TakeDelta(pair, TimeOf(data, receiveTime), receiveTime), previousId, data.Number("u"), events);
    }

    private void AddLevels(JsonElement data, string bids, string asks)
    {
        foreach (var key in (ReadOnlySpan<string>)[bids, asks])
        {
            foreach (var level in data.Get(key).Items(key))
            {
                _sides.Add(key == bids, new BookLevel { Price = level.Tuple("a level", 2)[0].AsPrice("a level's price"), Amount = level[1].AsAmount("a level's amount") });
            }
        }
    }

    private QuoteEvent ReadQuote(string pair, JsonElement data, DateTimeOffset receiveTime) => new()
    {
        TradingPair = pair,
        ExchangeTime = TimeOf(data, receiveTime),
        ReceiveTime = receiveTime,
        Bid = data.Amount("B") is > 0 and var bid ? new BookLevel { Price = data.Price("b"), Amount = bid } : null,
        Ask = data.Amount("A") is > 0 and var ask ? new BookLevel { Price = data.Price("a"), Amount = ask } : null,
    };

    private void ReadTrade(string pair, JsonElement data, DateTimeOffset receiveTime, List<MarketEvent> events)
    {
        // The insurance fund's and deleveraging trades do not go through the book.
        if ((data.Optional("X") is not null && data.Text("X") != "MARKET") || data.Amount("q") is not (> 0 and var amount))
        {
            return;
        }

        events.Add(new TradeEvent
        {
            TradingPair = pair,
            ExchangeTime = TimeOf(data, receiveTime),
            ReceiveTime = receiveTime,
            Side = data.Boolean("m") ? Side.Sell : Side.Buy,
            Price = data.Price("p"),
            Amount = amount,
            TradeId = data.Text(_tradeKind == "trade" ? "t" : "a"),
        });
    }
}
