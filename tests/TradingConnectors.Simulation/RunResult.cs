using TradingConnectors.Simulation.Checking;

namespace TradingConnectors.Simulation;

/// <summary>What one seed did, and what was wrong with it.</summary>
internal sealed record RunResult(IReadOnlyList<string> Events, IReadOnlyDictionary<string, long> Counts, IReadOnlyList<Violation> Violations, ExchangeLedger Ledger);
