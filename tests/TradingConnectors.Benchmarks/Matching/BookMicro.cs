using BenchmarkDotNet.Attributes;
using TradingConnectors.Engine;

namespace TradingConnectors.Benchmarks.Matching;

/// <summary>The book's dearest step, opening and closing a level, as the book gets deeper.</summary>
[MemoryDiagnoser]
public class BookMicro
{
    private readonly LimitBook<int> _book = new();
    private Subticks[] _gaps = [];
    private int _next;

    [Params(150, 100_000)]
    public int Levels { get; set; }

    [GlobalSetup]
    public void Fill()
    {
        _gaps = [.. Enumerable.Range(0, Levels).Select(level => new Subticks((2 * (ulong)level) + 1))];
        new Random(1).Shuffle(_gaps);
        Array.ForEach(_gaps, gap => _book.Add(OrderSide.Buy, new(gap.Value + 1), new(1), 0));
    }

    [Benchmark]
    public void OpenAndCloseLevel()
    {
        _next = (_next + 1) % _gaps.Length;
        _book.Remove(_book.Add(OrderSide.Buy, _gaps[_next], new(1), 0));
    }

    [GlobalCleanup]
    public void CheckLevels() => Check.Equal(Levels, _book.CountLevels(OrderSide.Buy), "The number of levels");
}
