using TradingConnectors.Engine;
using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>Turns a sandbox's options into a new chain.</summary>
internal static class ChainGenesis
{
    // Neither is zero or one, which a client that forgot to ask might use and get away with.
    public const long FirstHeight = 1_000;
    private const ulong FirstAccountNumber = 100;

    private static readonly RateRule[] ShortTermRate = [new(Blocks: 5, Limit: 2_000)];

    public static ChainNode Start(SandboxOptions options, IReadOnlyList<LocalMarket> markets, IReadOnlyList<DydxAccount> keys, long time)
    {
        var genesis = RulesOf(options) with { Height = new(FirstHeight), Time = new(time / 1_000), Markets = [.. markets.Select(market => market.Spec)] };
        var accounts = new AccountRegistry(keys.Select(AccountOf), (ulong)keys.Sum(account => account.PermissionedKeys.Count));
        var node = new ChainNode(onEvent => new(genesis, onEvent, OptionalEvents.All), accounts, time) { Fees = genesis.Fees };
        foreach (var (account, start) in keys.Zip(options.Accounts).Where(pair => pair.Second.Balance > 0))
        {
            for (var number = 0U; number <= start.SubAccounts; number++)
            {
                node.Deposit(new(account.Address, number), start.Balance);
            }
        }

        return node;
    }

    public static Genesis RulesOf(SandboxOptions options)
    {
        var local = new LocalExchangeOptions
        {
            MakerFeeRate = options.Dydx.MakerFeeRate,
            TakerFeeRate = options.Dydx.TakerFeeRate,
            Funding = true,
            Liquidation = true,
            EquityTiers = options.RateLimits,
            RateLimits = options.RateLimits,
        };
        var rules = ChainRules.GenesisOf(local, default);
        return rules with { Limits = rules.Limits with { ShortTermRate = options.RateLimits ? ShortTermRate : [] } };
    }

    private static ChainAccount AccountOf(DydxAccount account, int index) => new(account.Address, FirstAccountNumber + (ulong)index)
    {
        Authenticators = [.. account.PermissionedKeys.Select(key => new Authenticator(key.AuthenticatorId, AuthenticatorRule.AllOf, AuthenticatorRule.ForTrading(key.PublicKey)))],
    };
}
