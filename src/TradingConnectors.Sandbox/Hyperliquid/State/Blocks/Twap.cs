namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>A TWAP as it was when its status changed.</summary>
internal sealed record TwapRow(Twap Twap, string Status, string? Error, long Time, decimal Executed, decimal ExecutedValue);

/// <summary>An order that is worked in slices. One that falls behind catches up, by at most three normal slices at a time.</summary>
internal sealed class Twap(ulong id, Account owner, Market market, StartTwap terms, long start)
{
    private const int SlicesPerMinute = 2;
    private const long ShortestPause = 60_000 / SlicesPerMinute;
    private const int MaxCatchUp = 3;

    // Slices are fewer and further apart where they would otherwise be worth less than the minimum.
    private readonly int _slices = (int)Math.Min(terms.Minutes * SlicesPerMinute, terms.Size * market.Mark / OrderChecks.MinimumValue);
    private int _sent;
    private long _lastSlice;

    public ulong Id => id;

    public Account Owner => owner;

    public Market Market => market;

    public StartTwap Terms => terms;

    public long Start => start;

    public decimal Executed { get; private set; }

    public decimal ExecutedValue { get; private set; }

    public bool IsOver => _sent == _slices || Executed == terms.Size;

    public bool IsDue(long now) => _sent == 0 || now >= Math.Max(_lastSlice + ShortestPause, start + (terms.Minutes * 60_000L * _sent / _slices));

    /// <summary>The size of the next slice, which may be nothing.</summary>
    public decimal TakeSlice(Random random, long now)
    {
        _sent++;
        _lastSlice = now;
        var normal = terms.Size / _slices;
        var jitter = terms.Randomize && _sent < _slices ? normal * random.Next(-20, 21) / 100 : 0;
        var behind = (terms.Size * _sent / _slices) + jitter - Executed;
        return market.Rules.RoundSize(Math.Clamp(behind, 0, Math.Max(MaxCatchUp * normal, market.Rules.Lot)));
    }

    public void Add(Order slice)
    {
        Executed += slice.Executed;
        ExecutedValue += slice.ExecutedValue;
    }
}
