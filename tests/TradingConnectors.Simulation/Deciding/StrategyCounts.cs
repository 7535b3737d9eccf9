namespace TradingConnectors.Simulation.Deciding;

/// <summary>What is counted in a run of the strategy, and the least that a set of runs must reach to prove anything.</summary>
internal static class StrategyCounts
{
    public const string Decided = "orders decided";
    public const string Forgotten = "of those, lost with the state in a crash";
    public const string Arrived = "orders that reached the exchange";
    public const string SentAfterRestart = "orders sent by a later run than decided them";
    public const string FailedAsStale = "orders failed as stale after a restart";
    public const string Cancels = "cancels decided";
    public const string Fills = "fills";
    public const string HeldFills = "times a PositionChanged came before its fill";
    public const string Corrections = "corrections of a position";
    public const string Callbacks = "callbacks checked";
    public const string CallbacksBehind = "of those, with the connector's position ahead";
    public const string Candles = "candles";
    public const string MissedCandles = "of those, given as missed";
    public const string Kills = "kills";
    public const string KillsOnFullDisk = "of those, while a journal was behind";
    public const string Stops = "orderly restarts";
    public const string FullDisks = "times a disk was full";

    public static Dictionary<string, long> FloorsFor(long orders) => new()
    {
        [Decided] = orders / 2,
        [Arrived] = orders / 4,
        [Fills] = orders / 10,
        [CallbacksBehind] = orders / 10,
        [Cancels] = orders / 20,
        [Kills] = Math.Max(1, orders / 100),
        [MissedCandles] = orders / 100,
        [HeldFills] = orders / 500,
        [Forgotten] = orders / 500,
        [SentAfterRestart] = orders / 2_000,
        [FailedAsStale] = orders / 2_000,
        [KillsOnFullDisk] = orders / 2_000,
        [Stops] = orders / 2_000,
        [FullDisks] = orders / 2_000,
    };
}
