using System.Text.Json;

namespace TradingConnectors.Local;

/// <summary>All that a saved exchange holds. The names and enum values in these records are the file format.</summary>
/// <param name="LastBlock">The time of the last block, which the engine knows only to the second.</param>
/// <param name="LastStamp">The latest time that the exchange has given to anything.</param>
/// <param name="LastOrder">The number of the last order drafted.</param>
/// <param name="LastTrade">The number of the last trade committed.</param>
/// <param name="Markets">The pairs of the engine's markets.</param>
/// <param name="Accounts">What the engine does not know of the accounts.</param>
/// <param name="Engine">The engine's committed state and rules, in its own format.</param>
internal sealed record SavedExchange(
    DateTimeOffset LastBlock, DateTimeOffset LastStamp, long LastOrder, long LastTrade, SavedMarket[] Markets, SavedAccount[] Accounts, JsonElement Engine);

internal sealed record SavedMarket(uint Id, string Pair);

/// <summary>An account's entry prices by pair, its latest ended orders and then its live ones, and its latest history.</summary>
internal sealed record SavedAccount(string Name, Dictionary<string, decimal> EntryPrices, SavedOrder[] Orders, SavedFill[] Fills, SavedFunding[] Funding);
