namespace TradingConnectors.State;

/// <summary>What one run has learnt by asking about an order. A restart finds it out again.</summary>
/// <param name="IsOverdue">Whether its lifetime, or the time allowed for a TWAP, has passed.</param>
/// <param name="IsUnlisted">Whether the exchange's latest list of open orders lacked it.</param>
/// <param name="ListedAfterEndAt">When the exchange first listed it as open although it had ended.</param>
/// <param name="LookUpsMade">How often it has been looked up since it last needed no status check.</param>
/// <param name="FillReadsMade">How often the fills have been read for its sake.</param>
/// <param name="ReportedExecuted">The most that a report of it as open has shown to be executed.</param>
/// <param name="CoveredByPosition">How much of its amount can no longer move the position, whether or not its fills have come.</param>
internal readonly record struct Findings(
    bool IsOverdue, bool IsUnlisted, TimeSpan? ListedAfterEndAt, int LookUpsMade, int FillReadsMade, decimal ReportedExecuted, decimal CoveredByPosition);
