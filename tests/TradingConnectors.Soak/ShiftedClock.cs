namespace TradingConnectors.Soak;

/// <summary>The real clock, set forward. The sandbox and all bots share one shift.</summary>
internal sealed class ShiftedClock(TimeSpan shift) : TimeProvider
{
    public TimeSpan Shift => shift;

    public static ShiftedClock BeforeTheHour(TimeSpan left) =>
        new(TimeSpan.FromTicks(TimeSpan.TicksPerHour - ((System.GetUtcNow() + left).UtcTicks % TimeSpan.TicksPerHour)));

    public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + shift;
}
