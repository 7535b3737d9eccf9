namespace TradingConnectors.Backtesting.Tests;

/// <summary>Draws a case from a seed. Few prices, small sizes and few instants make the rules meet each other often.</summary>
internal sealed class RandomCase(int seed)
{
    private readonly Random _random = new(seed);
    private readonly decimal _step = seed % 3 == 0 ? 0.001m : 1;
    private readonly int? _depth = seed % 2 == 0 ? 1 + (seed / 2 % 4) : null;

    public FillCase Create() => new()
    {
        Options = new()
        {
            SizeStep = _step,
            EntryLatency = Pick(0, 0, 1, 3),
            ResponseLatency = Pick(0, 2, 7),
            MakerFeeRate = Pick(0, -0.00011m, 0.00015m),
            TakerFeeRate = Pick(0, 0.00045m),
            QueuePower = Pick<int?>(null, 1, 2, 3),
        },
        Market = [Book(_random.Next(3)), .. Times(80).Select(Event)],
        Requests = [.. Times(50).Select(Request)],
    };

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private List<long> Times(int count) => [.. Enumerable.Range(0, count).Select(_ => (long)_random.Next(2, 70)).Order()];

    private decimal Price() => _random.Next(96, 105) + 0.1m;

    private decimal Size() => _random.Next(1, 15) * _step;

    private decimal[][] Levels(int count) => [.. Enumerable.Range(0, count).Select(_ => new[] { Price(), _random.Next(4) == 0 ? 0 : Size() })];

    private decimal[][] Ladder(decimal best, int direction) =>
        [.. Enumerable.Range(0, 6).Where(_ => _random.Next(4) > 0).Take(_depth ?? 6).Select(level => new[] { best + (direction * level), Size() })];

    private CaseEvent Book(long time)
    {
        var bid = _random.Next(98, 102) + 0.1m;
        return new(time, "book") { Bids = Ladder(bid, -1), Asks = Ladder(bid + Pick(-1, 1, 1, 1, 2, 3), 1), Depth = _depth };
    }

    private CaseEvent Event(long time) => _random.Next(40) switch
    {
        < 8 => Book(time),
        < 15 when _depth is null => new(time, "delta") { Bids = Levels(_random.Next(3)), Asks = Levels(_random.Next(3)) },
        < 19 => new(time, "quote") { Bids = Levels(_random.Next(2)), Asks = Levels(_random.Next(2)) },
        < 33 => new(time, "trade") { Side = Pick("buy", "sell"), Price = Price(), Size = Size() },
        < 37 => new(time, "mark") { Price = Price() },
        < 39 => new(time, "funding") { Price = Price(), Rate = Pick(0.0000125m, -0.0003m) },
        _ => new(time, "gap"),
    };

    private CaseRequest Request(long time, int index)
    {
        if (_random.Next(5) == 0)
        {
            return new(time, "cancel", $"o{_random.Next(index + 2)}");
        }

        var side = Pick("buy", "sell");
        return new(time, "place", $"o{index}")
        {
            Side = side,
            Price = Price() + (side == "buy" ? -1 : 1),
            Size = Size(),
            TimeInForce = Pick("gtc", "gtc", "ioc", "postOnly"),
            ReduceOnly = _random.Next(4) == 0,
            Trigger = _random.Next(5) == 0 ? new(Pick("stopLoss", "takeProfit"), Price()) : null,
        };
    }
}
