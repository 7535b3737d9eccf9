namespace TradingConnectors.Backtesting;

/// <summary>What a venue reported, and when that was by this machine's clock.</summary>
/// <param name="Time">A whole microsecond, and later than that of any earlier arrival.</param>
/// <param name="TradingPair">Null if it concerns every market.</param>
/// <param name="Report">An <see cref="OrderBook"/>, <see cref="MarketTrade"/>, <see cref="MarketPrices"/> or <see cref="Interruption"/>.</param>
internal readonly record struct Arrival(DateTimeOffset Time, string? TradingPair, object Report);

/// <summary>Data is being missed, for the cause in this sentence.</summary>
internal sealed record Interruption(string Cause);
