namespace TradingConnectors.Engine;

/// <summary>How subaccounts are liquidated. Amounts are in quote quantums, and the defaults are those of the chain's test genesis.</summary>
internal sealed record LiquidationSettings
{
    /// <summary>The settings of dYdX's mainnet, which sells an account down in parts and early.</summary>
    public static LiquidationSettings Mainnet { get; } = new()
    {
        MaxFeePpm = 15_000,
        SpreadToMaintenanceMarginPpm = 1_500_000,
        MaxPositionPortionPpm = 100_000,
        MinNotional = 1_000_000_000,
        MaxNotional = 100_000_000_000,
        MaxInsuranceLoss = 1_000_000_000_000,
    };

    /// <summary>The most that the insurance fund takes of a fill's value.</summary>
    public int MaxFeePpm { get; init; } = 5_000;

    /// <summary>How fast the limit price leaves the oracle price as net collateral falls below the maintenance margin.</summary>
    public int BankruptcyAdjustmentPpm { get; init; } = 1_000_000;

    /// <summary>How far the limit price can go, as a part of the position's maintenance margin.</summary>
    public int SpreadToMaintenanceMarginPpm { get; init; } = 100_000;

    /// <summary>The most of a position that one block sends to the book, unless that is worth less than <see cref="MinNotional"/>.</summary>
    public int MaxPositionPortionPpm { get; init; } = 1_000_000;

    public ulong MinNotional { get; init; } = 1_000;

    /// <summary>The most oracle value that one subaccount sends to the book in a block.</summary>
    public ulong MaxNotional { get; init; } = 100_000_000_000_000;

    /// <summary>The most that the fund pays for one subaccount in a block.</summary>
    public ulong MaxInsuranceLoss { get; init; } = 100_000_000_000_000;

    /// <exception cref="ArgumentException">A value is out of range.</exception>
    public void Validate()
    {
        Require.That(MaxFeePpm is >= 0 and <= 1_000_000, "Liquidation", "a maximum fee of 0 to 1,000,000 ppm");
        Require.That(BankruptcyAdjustmentPpm >= 0 && SpreadToMaintenanceMarginPpm >= 0, "Liquidation", "an adjustment and a spread of zero or more");
        Require.That(MaxPositionPortionPpm is > 0 and <= 1_000_000, "Liquidation", "a position portion of 1 to 1,000,000 ppm");
        Require.That(MaxNotional > 0, "Liquidation", "a maximum notional above zero");
    }
}
