using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>One connector's feed, and what it watches.</summary>
internal sealed class SimulatedConnection(VenueFeed feed)
{
    public VenueFeed Feed => feed;

    public HashSet<string> Books { get; } = [];

    public HashSet<string> Prices { get; } = [];

    public HashSet<string> Trades { get; } = [];

    /// <summary>The watched candles. The stream of one ends when it is removed.</summary>
    public HashSet<CandleTrack> Candles { get; } = [];
}
