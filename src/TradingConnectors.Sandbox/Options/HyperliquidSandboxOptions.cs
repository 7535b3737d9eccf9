namespace TradingConnectors.Sandbox;

/// <summary>Fees and rate limits on a sandbox's Hyperliquid side. A fee rate is a fraction of a fill's value, with at most 8 decimals.</summary>
public sealed class HyperliquidSandboxOptions
{
    /// <summary>The maker's fee on perpetuals, from -0.1 to 0.1; negative for a rebate. The default is 0.00015. A builder's dex doubles a fee, but not a rebate.</summary>
    public decimal MakerFeeRate { get; set; } = 0.00015m;

    /// <summary>The taker's fee on perpetuals, from 0 to 0.1. The default is 0.00045. A builder's dex doubles it.</summary>
    public decimal TakerFeeRate { get; set; } = 0.00045m;

    /// <summary>The maker's fee on spot, from -0.1 to 0.1. The default is 0.0004.</summary>
    public decimal SpotMakerFeeRate { get; set; } = 0.0004m;

    /// <summary>The taker's fee on spot, from 0 to 0.1. The default is 0.0007.</summary>
    public decimal SpotTakerFeeRate { get; set; } = 0.0007m;

    /// <summary>The actions that an account may send before it has traded; 10,000 by default. Each USDC traded adds one.</summary>
    public int RequestAllowance { get; set; } = 10_000;

    /// <summary>
    /// Whether the accounts are unified, as new ones on the exchange are. One balance of each token then serves spot and every dex, and
    /// <see cref="SandboxAccount.Balance"/> is that of a collateral token. With rate limits on, each account gets 50,000 actions a day.
    /// </summary>
    public bool UnifiedAccounts { get; set; }

    internal HyperliquidSandboxOptions Copy() => (HyperliquidSandboxOptions)MemberwiseClone();
}
