using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>Compares each fill with the mid price one horizon after it traded.</summary>
internal sealed class MarkoutTracker(TimeSpan horizon)
{
    /// <summary>While this many fills wait for their horizon, further ones are not measured.</summary>
    public const int MaxWaiting = 100_000;

    private const int BasisPoints = 10_000;

    private readonly Queue<Waiting> _waiting = [];
    private Sum _maker;
    private Sum _taker;

    public Markout Result => new(horizon, _maker.Average, _maker.Fills, _taker.Average, _taker.Fills);

    public void Add(FillReport fill)
    {
        if (_waiting.Count < MaxWaiting)
        {
            var change = fill.Side == Side.Buy ? fill.Amount : -fill.Amount;
            _waiting.Enqueue(new Waiting(fill.Timestamp.UtcTicks + horizon.Ticks, change, fill.Price, fill.Liquidity));
        }
    }

    /// <summary>Measures the fills whose horizon ended before this time, at the mid price that has held until now. In a gap there is none.</summary>
    public void MeasureBefore(long ticks, decimal? mid)
    {
        while (_waiting.TryPeek(out var fill) && fill.DueTicks < ticks)
        {
            _waiting.Dequeue();
            if (mid is { } price)
            {
                ref var sum = ref fill.Liquidity == Liquidity.Maker ? ref _maker : ref _taker;
                sum = new Sum(sum.Gain + (fill.Change * (price - fill.Price)), sum.Value + (Math.Abs(fill.Change) * fill.Price), sum.Fills + 1);
            }
        }
    }

    private readonly record struct Waiting(long DueTicks, decimal Change, decimal Price, Liquidity Liquidity);

    private readonly record struct Sum(decimal Gain, decimal Value, long Fills)
    {
        public decimal? Average => Shares.Of(Gain * BasisPoints, Value);
    }
}
