using TradingConnectors.Engine;

namespace TradingConnectors.Cli;

/// <summary>A scenario file that has been checked as a whole.</summary>
/// <param name="Genesis">The starting state.</param>
/// <param name="SubaccountNames">The genesis subaccounts as the file spells them, sorted by id.</param>
/// <param name="Steps">What to play.</param>
internal sealed record Scenario(Genesis Genesis, IReadOnlyDictionary<SubaccountId, string> SubaccountNames, IReadOnlyList<Step> Steps);
