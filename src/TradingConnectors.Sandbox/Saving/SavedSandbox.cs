using TradingConnectors.Sandbox.Dydx;
using TradingConnectors.Sandbox.Hyperliquid;

namespace TradingConnectors.Sandbox;

/// <summary>All that a state file holds. The property names of this record, and of every type that it reaches, are the file format.</summary>
/// <param name="WasCutShort">False only in the file of a clean stop, after which nothing else happened.</param>
/// <param name="Markets">The markets that the options had.</param>
/// <param name="Accounts">The accounts that the options had.</param>
/// <param name="Hyperliquid">The Hyperliquid side.</param>
/// <param name="DydxChain">The dYdX node.</param>
/// <param name="DydxIndexer">Its indexer, as of the same moment.</param>
internal sealed record SavedSandbox(
    bool WasCutShort, SavedMarketOptions[] Markets, SavedAccountOptions[] Accounts, SavedExchange Hyperliquid, SavedChain DydxChain, SavedIndexer DydxIndexer)
{
    /// <summary>Starting prices and amounts may differ, since the file has later ones. Ids, units and keys follow from the rest.</summary>
    /// <exception cref="InvalidDataException">The state cannot run under these options.</exception>
    public void RequireFit(SandboxOptions options)
    {
        RequireSame(nameof(Markets), [.. Markets.Select(Describe)], [.. options.Markets.Select(SavedMarketOptions.Of).Select(Describe)]);
        RequireSame(nameof(Accounts), [.. Accounts.Select(Describe)], [.. options.Accounts.Select(SavedAccountOptions.Of).Select(Describe)]);
    }

    private static string Describe(SavedMarketOptions market) =>
        $"{Echo.Of(market.Pair)} (SizeDecimals {market.SizeDecimals}, MaxLeverage {market.MaxLeverage}, Collateral {Echo.Of(market.Collateral).ToUpperInvariant()}, IsolatedOnly {market.IsolatedOnly})";

    private static string Describe(SavedAccountOptions account) => $"an account (ApiWallets {account.ApiWallets}, SubAccounts {account.SubAccounts}, Vaults {account.Vaults})";

    private static void RequireSame(string list, string[] saved, string[] given)
    {
        var index = saved.AsSpan().CommonPrefixLength(given);
        if (index < Math.Max(saved.Length, given.Length))
        {
            throw new InvalidDataException(
                $"It does not fit the options: for {list}[{index}] it has {saved.ElementAtOrDefault(index) ?? "nothing"}, and they have {given.ElementAtOrDefault(index) ?? "nothing"}.");
        }
    }
}
