namespace TradingConnectors.Sandbox;

/// <summary>An account that a sandbox starts with. Amounts are from 0 to 10^12, with at most 6 decimals.</summary>
public sealed record SandboxAccount
{
    /// <summary>The collateral for perpetuals, on dYdX and on each of Hyperliquid's dexes separately. The default is 1,000,000.</summary>
    public decimal Balance { get; init; } = 1_000_000m;

    /// <summary>The spot balance of each token. The default is 1,000,000.</summary>
    public decimal SpotBalance { get; init; } = 1_000_000m;

    /// <summary>The USDC that the account counts as having traded. Hyperliquid's scheduled cancel needs 1,000,000.</summary>
    public decimal TradedVolume { get; init; }

    /// <summary>The number of approved API wallets on Hyperliquid, and of permissioned keys on dYdX; up to 3.</summary>
    public int ApiWallets { get; init; }

    /// <summary>The number of sub-accounts, up to 10, which dYdX numbers from 1. Each starts with the same amounts as the account.</summary>
    public int SubAccounts { get; init; }

    /// <summary>The number of vaults that the account leads, up to 10. Each starts with the same amounts as the account.</summary>
    public int Vaults { get; init; }
}
