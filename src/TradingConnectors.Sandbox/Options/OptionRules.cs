using TradingConnectors.Sandbox.Hyperliquid;

namespace TradingConnectors.Sandbox;

/// <summary>Finds what is wrong with options. Each check relies on those before it, so only the first fault may be asked for.</summary>
internal static class OptionRules
{
    public const decimal MaxAmount = 1_000_000_000_000m;
    public const decimal MaxFeeRate = 0.1m;

    private const int MaxListLength = 100;
    private const decimal MaxHourlyFundingRate = 0.04m;

    public static IEnumerable<string> Faults(SandboxOptions options) => Checks(options).OfType<string>();

    /// <exception cref="ArgumentException">The market cannot join those that are listed.</exception>
    public static void RequireListable(SandboxMarket market, IEnumerable<SandboxMarket> listed)
    {
        ArgumentNullException.ThrowIfNull(market);
        SandboxMarket[] others = [.. listed];
        if (others.Length >= MaxListLength)
        {
            throw new ArgumentException($"An exchange of the sandbox lists at most {MaxListLength} markets.");
        }

        if (others.Any(other => Same(other.TradingPair, market.TradingPair)))
        {
            throw new ArgumentException($"{market.TradingPair} is listed already.");
        }

        if (Checks(market, others).OfType<string>().FirstOrDefault() is { } fault)
        {
            throw new ArgumentException($"{nameof(SandboxMarket)}.{fault}.");
        }
    }

    /// <exception cref="ArgumentException">The rate is beyond Hyperliquid's cap.</exception>
    public static void RequireFundingRate(decimal? hourlyRate)
    {
        if (hourlyRate is < -MaxHourlyFundingRate or > MaxHourlyFundingRate)
        {
            throw new ArgumentException("An hourly funding rate must be from -0.04 to 0.04.");
        }
    }

    private static IEnumerable<string?> Checks(SandboxOptions options)
    {
        var interval = options.BlockInterval;
        yield return Range(options.Port, 0, ushort.MaxValue, nameof(options.Port));
        yield return Unless(options.TimeProvider?.GetUtcNow() >= DateTimeOffset.UnixEpoch, "TimeProvider must be a clock that shows 1970 or later");
        yield return Unless(
            interval > TimeSpan.Zero && interval <= TimeSpan.FromHours(1) && interval.Ticks % TimeSpan.TicksPerMillisecond == 0,
            "BlockInterval must be whole milliseconds, from 1 ms to an hour");
        yield return Unless(options.StateFile is not { } path || !(string.IsNullOrWhiteSpace(path) || path.Contains('\0')), "StateFile must be a path, or null");
        yield return Unless(Enum.IsDefined(options.Faults), "Faults must be None, Mild or Harsh");
        yield return Unless(options.Hyperliquid is not null, "Hyperliquid must not be null");
        yield return Unless(options.Dydx is not null, "Dydx must not be null");
        var nested = Checks(options.Hyperliquid!).Select(fault => fault is null ? null : $"Hyperliquid.{fault}")
            .Concat(Checks(options.Dydx!, options.Port).Select(fault => fault is null ? null : $"Dydx.{fault}"))
            .Concat(Each(options.Markets, nameof(options.Markets), (market, index) => Checks(market, [.. options.Markets.Take(index)])))
            .Concat(Each(options.Accounts, nameof(options.Accounts), (account, _) => Checks(account)));
        foreach (var fault in nested)
        {
            yield return fault;
        }
    }

    private static IEnumerable<string?> Checks(HyperliquidSandboxOptions options) =>
    [
        Number(options.MakerFeeRate, -MaxFeeRate, MaxFeeRate, 8, nameof(options.MakerFeeRate)),
        Number(options.TakerFeeRate, 0, MaxFeeRate, 8, nameof(options.TakerFeeRate)),
        Number(options.SpotMakerFeeRate, -MaxFeeRate, MaxFeeRate, 8, nameof(options.SpotMakerFeeRate)),
        Number(options.SpotTakerFeeRate, 0, MaxFeeRate, 8, nameof(options.SpotTakerFeeRate)),
        Unless(options.RequestAllowance >= 0, "RequestAllowance must not be negative"),
    ];

    private static IEnumerable<string?> Checks(DydxSandboxOptions options, int port) =>
    [
        Range(options.GrpcPort, 0, ushort.MaxValue, nameof(options.GrpcPort)),
        Unless(options.GrpcPort == 0 || options.GrpcPort != port, "GrpcPort must differ from Port"),
        Number(options.MakerFeeRate, -MaxFeeRate, MaxFeeRate, 6, nameof(options.MakerFeeRate)),
        Number(options.TakerFeeRate, 0, MaxFeeRate, 6, nameof(options.TakerFeeRate)),
        Unless(options.NodeCallsPerMinute is null or > 0, "NodeCallsPerMinute must be above zero, or null"),
        Unless(!(options.IndexerLag < TimeSpan.Zero || options.IndexerLag > Dydx.DydxControls.LongestIndexerLag), "IndexerLag must be from zero to 10 minutes, or null"),
    ];

    private static IEnumerable<string?> Checks(SandboxAccount account) =>
    [
        Number(account.Balance, 0, MaxAmount, 6, nameof(account.Balance)),
        Number(account.SpotBalance, 0, MaxAmount, 6, nameof(account.SpotBalance)),
        Number(account.TradedVolume, 0, MaxAmount, 6, nameof(account.TradedVolume)),
        Range(account.ApiWallets, 0, 3, nameof(account.ApiWallets)),
        Range(account.SubAccounts, 0, 10, nameof(account.SubAccounts)),
        Range(account.Vaults, 0, 10, nameof(account.Vaults)),
    ];

    private static IEnumerable<string?> Checks(SandboxMarket market, SandboxMarket[] earlier)
    {
        if (PairName.TryParse(market.TradingPair) is not { } name)
        {
            yield return "TradingPair must look like BTC-USD, PURR/USDC or xyz:TSLA-USD, with up to 16 letters or digits to a name and 6 letters to a dex";
            yield break;
        }

        var others = earlier.Select(other => (Market: other, Name: PairName.TryParse(other.TradingPair)!)).ToList();
        yield return Unless(!earlier.Any(other => Same(other.TradingPair, market.TradingPair)), $"TradingPair repeats {market.TradingPair}");
        yield return Unless(!name.IsSpot || !(Same(name.Base, name.SpotQuote) || Same(name.Base, Listing.Usdc)), "TradingPair must have a base token other than USDC and its quote token");
        yield return Range(market.SizeDecimals, 0, TickRules.TotalDecimals(name.IsSpot), nameof(market.SizeDecimals));
        yield return Unless(
            !name.IsSpot || others.All(other => !other.Name.IsSpot || !Same(other.Name.Base, name.Base) || other.Market.SizeDecimals == market.SizeDecimals),
            $"SizeDecimals must be the same on every spot market of {name.Base}");
        var rules = new TickRules(market.SizeDecimals, name.IsSpot);
        yield return Unless(rules.IsMarkPrice(market.Price), $"Price must be {rules.MarkPriceRule}");
        yield return Range(market.MaxLeverage, 1, 50, nameof(market.MaxLeverage));
        yield return Unless(PairName.IsToken(market.Collateral), "Collateral must be a token's name, of up to 16 letters or digits");
        yield return Unless(name.Dex != "" || Same(market.Collateral, Listing.Usdc), "Collateral must be USDC except on a builder's dex");
        yield return Unless(
            others.All(other => other.Name.Dex != name.Dex || Same(other.Market.Collateral, market.Collateral)),
            $"Collateral must be the same on every market of the dex {name.Dex}");
    }

    private static IEnumerable<string?> Each<T>(IList<T> items, string name, Func<T, int, IEnumerable<string?>> checks) =>
        items
            .SelectMany((item, index) => item is null ? [$"{name}[{index}] must not be null"] : checks(item, index).OfType<string>().Select(fault => $"{name}[{index}].{fault}"))
            .Prepend(Unless(items.Count is >= 1 and <= MaxListLength, $"{name} must have from 1 to {MaxListLength} entries"));

    private static bool Same(string? left, string? right) => string.Equals(left, right, StringComparison.OrdinalIgnoreCase);

    private static string? Range(int value, int lowest, int highest, string name) =>
        Unless(value >= lowest && value <= highest, $"{name} must be from {lowest} to {highest}");

    private static string? Number(decimal value, decimal lowest, decimal highest, int decimals, string name) => Unless(
        value >= lowest && value <= highest && decimal.Round(value, decimals) == value,
        FormattableString.Invariant($"{name} must be from {lowest} to {highest:#,0.#}, with at most {decimals} decimals"));

    private static string? Unless(bool holds, string fault) => holds ? null : fault;
}
