using System.Text.Json;
using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>What a node keeps across a restart: committed state and the transaction index, but no mempool, cache or short-term order.</summary>
internal sealed record SavedChain(long Time, ChainAccount[] Accounts, ulong NextAuthenticatorId, IncludedTransaction[] Transactions, JsonElement Engine)
{
    /// <summary>The 8-hour funding rates that were fixed, in millionths, by market id. Version 1 has none.</summary>
    public Dictionary<uint, int>? FixedFundingRates { get; init; }

    public static SavedChain Of(ChainNode node) =>
        new(node.Latest.Time, [.. node.Accounts.All], node.Accounts.NextAuthenticatorId, [.. node.Transactions.All], JsonElement.Parse(node.SaveEngine()))
        {
            FixedFundingRates = node.GetMarkets()
                .Where(market => market.ForcedFundingRatePpm is not null)
                .ToDictionary(market => market.Spec.Id.Value, market => market.ForcedFundingRatePpm.GetValueOrDefault()),
        };

    /// <summary>The fees and rate limits are those of the options. The equity tiers and the liquidation settings are the saved ones.</summary>
    public ChainNode Restore(SandboxOptions options)
    {
        var rules = ChainGenesis.RulesOf(options);
        var node = new ChainNode(onEvent => MatchingEngine.Load(Engine, onEvent, OptionalEvents.All, rules), new(Accounts, NextAuthenticatorId), Time) { Fees = rules.Fees };
        Array.ForEach(Transactions, node.Transactions.Add);
        foreach (var (market, ratePpm) in FixedFundingRates ?? [])
        {
            node.SetFundingRate(new(market), ratePpm);
        }

        return node;
    }
}
