using TradingConnectors.Engine;

namespace TradingConnectors.Benchmarks.Matching;

/// <summary>An engine whose orders all wait: a third rest on the book, a third are untriggered, and a third are TWAPs between legs.</summary>
internal sealed class WaitingChain
{
    private const uint Interval = 3_600;

    // So many share a second that no run reaches the next leg of a TWAP.
    private const int BlocksInSecond = 10_000;

    private readonly MatchingEngine _engine;
    private readonly int _orders;
    private long _blocksAsked;
    private long _blocksHeard;
    private EngineEvent? _otherEvent;

    public WaitingChain(int orders)
    {
        _orders = orders;
        _engine = BenchmarkChain.Sandbox(Hear);
        for (var id = 0; id < orders; id++)
        {
            var refusal = _engine.Place(Waiting(id));
            Check.That(refusal is null, $"The engine refused an order: {refusal}.");
        }

        // The first block stores the orders and makes each TWAP's first leg, which has expired by the second.
        _engine.CommitBlock(_engine.Time + 1);
        _engine.CommitBlock(_engine.Time + 10);
        (_blocksHeard, _otherEvent) = (0, null);
    }

    public void CommitQuietBlocks(int blocks)
    {
        for (var block = 0; block < blocks; block++)
        {
            _blocksAsked++;
            _engine.CommitBlock(_engine.Time + (_blocksAsked % BlocksInSecond == 0 ? 1 : 0));
        }
    }

    public void CheckNothingHappened()
    {
        Check.That(_otherEvent is null, $"A quiet block raised {_otherEvent?.GetType().Name}.");
        Check.Equal(_blocksAsked, _blocksHeard, "The number of blocks");
        Check.Equal(_orders, _engine.CountRememberedIds(), "The number of waiting orders");
        var levels = Enum.GetValues<OrderSide>().Sum(side => _engine.GetLevels(BenchmarkChain.Market, side, _orders).Length);
        Check.Equal((_orders + 2) / 3, levels, "The number of levels");
    }

    // Each order of a kind has a price of its own, so the book and the triggers grow as deep as they can.
    private static Order Waiting(int id)
    {
        var side = id % 2 == 0 ? OrderSide.Buy : OrderSide.Sell;
        var price = CommandStream.MiddlePrice + ((side == OrderSide.Buy ? -1 : 1) * (1 + (id / 6)));
        var kind = (id % 3) switch
        {
            0 => OrderKind.LongTerm,
            1 => OrderKind.Conditional,
            _ => OrderKind.Twap,
        };
        var order = BenchmarkChain.ToOrder(new(CommandKind.Rest, id, id % CommandStream.Accounts, side, price, Size: 480), kind) with
        {
            GoodTilBlockTime = BenchmarkChain.Genesis.Time + 100_000 + id,
        };
        return kind switch
        {
            OrderKind.Conditional => order with { Condition = ConditionType.TakeProfit, Trigger = order.Price },
            OrderKind.Twap => order with { Twap = new(Duration: 24 * Interval, Interval, PriceTolerancePpm: 0) },
            _ => order,
        };
    }

    private void Hear(EngineEvent happened)
    {
        if (happened is BlockCommitted)
        {
            _blocksHeard++;
        }
        else
        {
            _otherEvent = happened;
        }
    }
}
