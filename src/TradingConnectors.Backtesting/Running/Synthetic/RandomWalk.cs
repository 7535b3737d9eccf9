using System.Collections.Immutable;

namespace TradingConnectors.Backtesting;

/// <summary>Makes the events of a <see cref="SyntheticMarket"/>. It uses whole numbers only, so that every machine makes the same ones.</summary>
internal sealed class RandomWalk(string pair, int seed)
{
    private const int Depth = 10;
    private const int LevelDistance = 4;
    private const long LowestPrice = 1_000;
    private const int StepsPerHour = 7_200;

    private static readonly DateTimeOffset Start = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan FeedDelay = TimeSpan.FromMilliseconds(50);

    private readonly Random _random = new(seed);
    private long _bid = 60_000;
    private DateTimeOffset _now;

    public IEnumerable<MarketEvent> Play(TimeSpan duration)
    {
        for (long step = 0; step <= duration.Ticks / Step.Ticks; step++)
        {
            _now = Start.AddTicks(step * Step.Ticks);
            if (step > 0 && step % StepsPerHour == 0 && !SpotPairs.IsSpot(pair))
            {
                yield return new FundingEvent { TradingPair = pair, ExchangeTime = _now, ReceiveTime = _now + FeedDelay, Rate = _random.Next(-100, 350) * 0.0000001m };
            }

            if (step > 0 && Trade(Move()) is { } trade)
            {
                yield return trade;
            }

            yield return new BookEvent
            {
                TradingPair = pair,
                ExchangeTime = _now,
                ReceiveTime = _now + FeedDelay,
                Bids = Levels(_bid, -LevelDistance),
                Asks = Levels(_bid + 1, LevelDistance),
                Depth = Depth,
            };
        }
    }

    /// <summary>Moves the price by about half a basis point, and now and then by five times as much.</summary>
    private long Move()
    {
        var millionths = (_random.Next(-50, 51) + _random.Next(-50, 51)) * (_random.Next(50) == 0 ? 5 : 1);
        var before = _bid;
        _bid = Math.Max(LowestPrice, _bid + (long)Math.Round(_bid * millionths / 1_000_000m));
        return _bid - before;
    }

    /// <summary>Most moves are made by a taker. One in twenty of those reaches past where the price comes to rest.</summary>
    private TradeEvent? Trade(long move)
    {
        if (_random.Next(3) == 0)
        {
            return null;
        }

        var isBuy = move == 0 ? _random.Next(2) == 0 : move > 0;
        var overshoot = _random.Next(20) == 0 ? _random.Next(Depth * LevelDistance) : 0;
        return new TradeEvent
        {
            TradingPair = pair,
            ExchangeTime = _now,
            ReceiveTime = _now + FeedDelay,
            Side = isBuy ? Side.Buy : Side.Sell,
            Price = isBuy ? _bid + 1 + overshoot : _bid - overshoot,
            Amount = _random.Next(1, 500) * 0.001m,
        };
    }

    private ImmutableArray<BookLevel> Levels(long best, int distance)
    {
        var levels = ImmutableArray.CreateBuilder<BookLevel>(Depth);
        for (var level = 0; level < Depth; level++)
        {
            levels.Add(new BookLevel { Price = best + (level * distance), Amount = _random.Next(50, 2_000) * 0.001m });
        }

        return levels.MoveToImmutable();
    }
}
