namespace TradingConnectors.Simulation.Checking;

/// <summary>A book, price or balance that the connector passed as fresh.</summary>
/// <param name="What">Such as "the book of ETH-USD".</param>
/// <param name="At">When it was served, on the exchange's clock.</param>
/// <param name="TrueAt">The last time at which it was true: the earlier of what it claims, and what the exchange's own record shows.</param>
/// <param name="Bound">The greatest age that is promised.</param>
public sealed record Reading(string What, DateTimeOffset At, DateTimeOffset TrueAt, TimeSpan Bound);
