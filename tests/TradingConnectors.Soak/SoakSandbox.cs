using TradingConnectors.Local;
using TradingConnectors.Sandbox;

namespace TradingConnectors.Soak;

/// <summary>The sandbox that a plan is played on.</summary>
internal static class SoakSandbox
{
    /// <summary>That of dYdX's public node.</summary>
    public const int NodeCallsPerMinute = 250;

    /// <summary>Enough that margin never stops a bot. Only an isolated position can be liquidated.</summary>
    public const decimal LargeDeposit = 1_000_000_000;

    /// <summary>The margin of a few dozen orders, and on dYdX the equity tier of 40.</summary>
    public const decimal SmallDeposit = 5_000;

    public static decimal DepositFor(SoakPlan plan) => plan.IsRationed ? SmallDeposit : LargeDeposit;

    /// <summary>Under harsh faults a rationed bot would spend its allowances on resolving orders, and hardly trade.</summary>
    public static SandboxOptions OptionsFor(SoakPlan plan, TimeProvider clock) => new()
    {
        Seed = plan.Seed,
        Faults = plan.IsRationed ? FaultProfile.Mild : FaultProfile.Harsh,
        TimeProvider = clock,
        BlockInterval = SoakPlan.BlockInterval,
        RateLimits = plan.IsRationed,
        Accounts = [.. Enumerable.Repeat(new SandboxAccount { Balance = DepositFor(plan), SpotBalance = DepositFor(plan), ApiWallets = 1 }, plan.Bots)],
        Hyperliquid = new() { UnifiedAccounts = plan.IsRationed },
        Dydx = new() { NodeCallsPerMinute = plan.IsRationed ? NodeCallsPerMinute : null },
    };
}
