using System.Text.Json;
using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>What a node keeps across a restart: committed state and the transaction index, but no mempool, cache or short-term order.</summary>
internal sealed record SavedChain(long Time, ChainAccount[] Accounts, ulong NextAuthenticatorId, IncludedTransaction[] Transactions, JsonElement Engine)
{
    public static SavedChain Of(ChainNode node) =>
        new(node.Latest.Time, [.. node.Accounts.All], node.Accounts.NextAuthenticatorId, [.. node.Transactions.All], JsonElement.Parse(node.SaveEngine()));

    /// <summary>The fees and limits are those of the options, not those that were saved.</summary>
    public ChainNode Restore(SandboxOptions options)
    {
        var node = new ChainNode(onEvent => MatchingEngine.Load(Engine, onEvent, OptionalEvents.All, ChainGenesis.RulesOf(options)), new(Accounts, NextAuthenticatorId), Time);
        Array.ForEach(Transactions, node.Transactions.Add);
        return node;
    }
}
