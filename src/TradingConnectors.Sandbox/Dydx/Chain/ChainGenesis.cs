using TradingConnectors.Engine;
using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>Turns a sandbox's options into a new chain.</summary>
internal static class ChainGenesis
{
    // Neither is zero or one, which a client that forgot to ask might use and get away with.
    private const long FirstHeight = 1_000;
    private const ulong FirstAccountNumber = 100;

    private static readonly OrderLimits Limits = new()
    {
        EquityTiers = [Tier(20, 4), Tier(100, 8), Tier(1_000, 10), Tier(10_000, 100), Tier(100_000, 200)],
        ShortTermRate = [new(Blocks: 5, Limit: 2_000)],
        StatefulRate = [new(Blocks: 1, Limit: 2), new(Blocks: 100, Limit: 20)],
    };

    public static ChainNode Start(SandboxOptions options, IReadOnlyList<LocalMarket> markets, IReadOnlyList<DydxAccount> keys, long time)
    {
        var genesis = RulesOf(options) with { Height = new(FirstHeight), Time = new(time / 1_000), Markets = [.. markets.Select(market => ChainMarkets.SpecOf(market, options.Markets))] };
        var accounts = new AccountRegistry(keys.Select(AccountOf), (ulong)keys.Sum(account => account.PermissionedKeys.Count));
        var node = new ChainNode(onEvent => new(genesis, onEvent, OptionalEvents.All), accounts, time);
        foreach (var (account, start) in keys.Zip(options.Accounts).Where(pair => pair.Second.Balance > 0))
        {
            for (var number = 0U; number <= start.SubAccounts; number++)
            {
                node.Deposit(new(account.Address, number), start.Balance);
            }
        }

        return node;
    }

    public static Genesis RulesOf(SandboxOptions options) => new()
    {
        Markets = [],
        Fees = new((int)(options.Dydx.MakerFeeRate * 1_000_000), (int)(options.Dydx.TakerFeeRate * 1_000_000)),
        Funding = new(),
        Liquidation = new(),
        InsuranceFund = Usdc.ToQuantums(1_000_000),
        Limits = options.RateLimits ? Limits : new(),
    };

    private static EquityTier Tier(decimal equity, long orders) => new(Usdc.ToQuantums(equity), orders);

    private static ChainAccount AccountOf(DydxAccount account, int index) => new(account.Address, FirstAccountNumber + (ulong)index)
    {
        Authenticators = [.. account.PermissionedKeys.Select(key => new Authenticator(key.AuthenticatorId, AuthenticatorRule.AllOf, AuthenticatorRule.ForTrading(key.PublicKey)))],
    };
}
