using TradingConnectors.Engine;

namespace TradingConnectors.Local;

/// <summary>How a <see cref="LocalExchange"/> runs. The exchange takes a copy, so later changes do not reach it.</summary>
public sealed class LocalExchangeOptions
{
    private const decimal MaxFeeRate = 0.1m;

    /// <summary>The clock of the exchange and of its connectors. A fake clock makes the blocks as it is advanced, and must not advance by being read.</summary>
    public TimeProvider TimeProvider { get; set; } = TimeProvider.System;

    /// <summary>The time between blocks, in whole milliseconds up to an hour. The default is 250 ms.</summary>
    public TimeSpan BlockInterval { get; set; } = TimeSpan.FromMilliseconds(250);

    /// <summary>Whether only <see cref="LocalExchange.StepAsync()"/> makes blocks, and the clock makes none.</summary>
    public bool ManualBlocks { get; set; }

    /// <summary>Whether prices move and background traders quote and trade, as by default. If not, books start empty.</summary>
    public bool SimulatedMarket { get; set; } = true;

    /// <summary>The same seed gives the same simulated market, block for block.</summary>
    public int Seed { get; set; } = 1;

    /// <summary>The USDC that an account gets at its first use, up to 10^12. The default is 1,000,000.</summary>
    public decimal InitialBalance { get; set; } = 1_000_000m;

    /// <summary>The maker's fee as a fraction of a fill's value, from -0.1 to 0.1; negative for a rebate. The default is 0.0001.</summary>
    public decimal MakerFeeRate { get; set; } = 0.0001m;

    /// <summary>The taker's fee as a fraction of a fill's value, from 0 to 0.1. The default is 0.0005.</summary>
    public decimal TakerFeeRate { get; set; } = 0.0005m;

    /// <summary>Whether positions pay or earn funding at each full hour of the exchange's time, as by default.</summary>
    public bool Funding { get; set; } = true;

    /// <summary>Whether an account below its maintenance margin is liquidated, and a bankrupt one deleveraged, as by default.</summary>
    public bool Liquidation { get; set; } = true;

    /// <summary>The USDC that the insurance fund starts with, up to 10^12. The default is 1,000,000.</summary>
    public decimal InsuranceFund { get; set; } = 1_000_000m;

    /// <summary>Whether an account's equity caps how many long-term, conditional and TWAP orders it may have. The default is false.</summary>
    public bool EquityTiers { get; set; }

    /// <summary>Whether the chain limits how many orders an account may send in a block, and in 100 blocks. The default is false.</summary>
    public bool RateLimits { get; set; }

    /// <summary>Sees each of the engine's events before the exchange does, so that a checker can keep books of its own.</summary>
    internal Action<EngineEvent>? EngineObserver { get; set; }

    internal LocalExchangeOptions ValidatedCopy()
    {
        var copy = (LocalExchangeOptions)MemberwiseClone();
        return copy.FindFault() is { } fault ? throw new ArgumentException($"{nameof(LocalExchangeOptions)}.{fault}.") : copy;
    }

    private static bool IsFeeRate(decimal rate, decimal lowest) => rate >= lowest && rate <= MaxFeeRate && decimal.Round(rate, 6) == rate;

    private string? FindFault()
    {
        if (TimeProvider is null || TimeProvider.GetUtcNow() < DateTimeOffset.UnixEpoch)
        {
            return $"{nameof(TimeProvider)} must be a clock that shows 1970 or later";
        }

        if (BlockInterval <= TimeSpan.Zero || BlockInterval > TimeSpan.FromHours(1) || BlockInterval.Ticks % TimeSpan.TicksPerMillisecond != 0)
        {
            return $"{nameof(BlockInterval)} must be whole milliseconds, from 1 ms to an hour";
        }

        if (!Usdc.IsBalance(InitialBalance))
        {
            return $"{nameof(InitialBalance)} must be {Usdc.BalanceRule}";
        }

        if (!Usdc.IsBalance(InsuranceFund))
        {
            return $"{nameof(InsuranceFund)} must be {Usdc.BalanceRule}";
        }

        if (!IsFeeRate(MakerFeeRate, -MaxFeeRate))
        {
            return $"{nameof(MakerFeeRate)} must be from -0.1 to 0.1, with at most 6 decimals";
        }

        return IsFeeRate(TakerFeeRate, 0) ? null : $"{nameof(TakerFeeRate)} must be from 0 to 0.1, with at most 6 decimals";
    }
}
