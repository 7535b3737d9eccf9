namespace TradingConnectors.Local;

/// <summary>Some trades summed up, from a time on. The volume is in the base asset, and the value is what it cost.</summary>
internal readonly record struct Bar(DateTimeOffset OpenTime, decimal Open, decimal High, decimal Low, decimal Close, decimal Volume, decimal Value, long Trades)
{
    public static Bar OfTrade(DateTimeOffset time, decimal price, decimal amount) => new(time, price, price, price, price, amount, price * amount, 1);

    public static Bar Idle(DateTimeOffset time, decimal price) => new(time, price, price, price, price, 0, 0, 0);

    /// <summary>When the interval that holds a time begins. Intervals count from 1970.</summary>
    public static DateTimeOffset StartOf(DateTimeOffset time, TimeSpan interval)
    {
        var into = (time - DateTimeOffset.UnixEpoch).Ticks % interval.Ticks;
        return time.ToUniversalTime().AddTicks(into < 0 ? -into - interval.Ticks : -into);
    }

    /// <summary>This bar with the trades that followed it.</summary>
    public Bar Then(in Bar later) =>
        new(OpenTime, Open, Math.Max(High, later.High), Math.Min(Low, later.Low), later.Close, Volume + later.Volume, Value + later.Value, Trades + later.Trades);
}
