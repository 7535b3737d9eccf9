namespace TradingConnectors.Backtesting;

/// <summary>The earlier or later of two times.</summary>
internal static class Times
{
    public static DateTimeOffset Min(DateTimeOffset one, DateTimeOffset other) => one < other ? one : other;

    public static DateTimeOffset Max(DateTimeOffset one, DateTimeOffset other) => one > other ? one : other;
}
