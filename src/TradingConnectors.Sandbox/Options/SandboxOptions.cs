using TradingConnectors.Local;

namespace TradingConnectors.Sandbox;

/// <summary>How a <see cref="SandboxServer"/> runs. The server takes a copy, so later changes do not reach it.</summary>
public sealed class SandboxOptions
{
    /// <summary>The port on 127.0.0.1. The default, 0, picks a free one.</summary>
    public int Port { get; set; }

    /// <summary>The same seed gives the same simulated market, block for block, and the same sequence of decisions for each fault.</summary>
    public int Seed { get; set; } = 1;

    /// <summary>Whether prices move and background traders quote and trade, as by default. If not, books start empty and prices stand still.</summary>
    public bool SimulatedMarket { get; set; } = true;

    /// <summary>Whether the exchanges' limits for each IP address and each account apply, as by default.</summary>
    public bool RateLimits { get; set; } = true;

    /// <summary>The faults that the server starts with; none by default. <see cref="SandboxServer.Faults"/> changes them while it runs.</summary>
    public FaultProfile Faults { get; set; }

    /// <summary>
    /// The time between blocks, in whole milliseconds up to an hour; 250 ms by default. A block moves the simulated market
    /// and runs what is due. Hyperliquid's books and states are pushed only with a block:
    /// books at the exchange's own pace, and other states every 500 ms or two blocks, whichever is shorter.
    /// </summary>
    public TimeSpan BlockInterval { get; set; } = TimeSpan.FromMilliseconds(250);

    /// <summary>The exchange's clock. A fake clock makes the blocks as it is advanced; give the client the same one.</summary>
    public TimeProvider TimeProvider { get; set; } = TimeProvider.System;

    /// <summary>
    /// A file that keeps both exchanges' state across a restart; by default there is none. It is read at the start if it
    /// exists, and written as clients trade, every two seconds and at the end. The markets, and the accounts' keys, must be those it was written with.
    /// </summary>
    public string? StateFile { get; set; }

    /// <summary>From 1 to 100 markets. The defaults are BTC-USD, ETH-USD, SOL-USD, PURR/USDC and xyz:TSLA-USD. dYdX lists the perpetuals that are on no builder's dex.</summary>
    public IList<SandboxMarket> Markets { get; set; } =
    [
        new() { TradingPair = "BTC-USD", Price = 60_000m, SizeDecimals = 5, MaxLeverage = 40 },
        new() { TradingPair = "ETH-USD", Price = 3_000m, SizeDecimals = 4, MaxLeverage = 25 },
        new() { TradingPair = "SOL-USD", Price = 150m, SizeDecimals = 2, MaxLeverage = 20 },
        new() { TradingPair = "PURR/USDC", Price = 0.2m, SizeDecimals = 0 },
        new() { TradingPair = "xyz:TSLA-USD", Price = 400m, SizeDecimals = 3, MaxLeverage = 10, Collateral = "USDH", IsolatedOnly = true },
    ];

    /// <summary>From 1 to 100 accounts; four by default. An account's key depends only on its place in the list.</summary>
    public IList<SandboxAccount> Accounts { get; set; } = [new(), new(), new(), new()];

    /// <summary>Fees and rate limits on the Hyperliquid side.</summary>
    public HyperliquidSandboxOptions Hyperliquid { get; set; } = new();

    /// <summary>The gRPC port and the fees of the dYdX side.</summary>
    public DydxSandboxOptions Dydx { get; set; } = new();

    internal SandboxOptions ValidatedCopy()
    {
        var copy = (SandboxOptions)MemberwiseClone();
        copy.Markets = [.. Markets ?? []];
        copy.Accounts = [.. Accounts ?? []];
        copy.Hyperliquid = Hyperliquid?.Copy()!;
        copy.Dydx = Dydx?.Copy()!;
        return OptionRules.Faults(copy).FirstOrDefault() is { } fault ? throw new ArgumentException($"{nameof(SandboxOptions)}.{fault}.") : copy;
    }
}
