namespace TradingConnectors.Engine;

/// <summary>One flat pair of rates for everyone, in millionths of a fill's value. A negative rate is a rebate.</summary>
internal readonly record struct FeeRates(int MakerPpm, int TakerPpm);
