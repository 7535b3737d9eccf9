namespace TradingConnectors.Backtesting;

/// <summary>A time in which a recorder received nothing, by its own clock. It has no end if the recorder has not resumed.</summary>
internal sealed record RecordedGap(DateTimeOffset From, DateTimeOffset? To);
