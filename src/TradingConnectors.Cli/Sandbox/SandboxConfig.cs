using System.Globalization;
using System.Text.Json;
using TradingConnectors.Local;
using TradingConnectors.Sandbox;
using TradingConnectors.Sandbox.Dydx;

namespace TradingConnectors.Cli;

/// <summary>Reads the file of <c>tconn sandbox --config</c>. Its keys are the names of the options, so the server's own rules judge it.</summary>
internal static class SandboxConfig
{
    private const int Version = 1;

    public static NameTable<FaultProfile> Profiles { get; } = new("profile") { ["none"] = FaultProfile.None, ["mild"] = FaultProfile.Mild, ["harsh"] = FaultProfile.Harsh };

    public static SandboxOptions Read(InputValue root)
    {
        var file = root.AsObject("version", "markets", "accounts", "faults", "hyperliquid", "dydx");
        file.Defaulted("version")?.AsInteger(Version, Version);
        var options = new SandboxOptions();
        options.Markets = file.Optional("markets")?.AsList(market => ReadMarket(market, options.Markets)) ?? options.Markets;
        options.Accounts = file.Optional("accounts")?.AsList(ReadAccount) ?? options.Accounts;
        options.Faults = file.Optional("faults")?.AsName(Profiles) ?? options.Faults;
        if (file.Optional("hyperliquid") is { } hyperliquid)
        {
            ReadHyperliquid(hyperliquid, options.Hyperliquid);
        }

        if (file.Optional("dydx") is { } dydx)
        {
            ReadDydx(dydx, options.Dydx);
        }

        return OptionRules.Faults(options).FirstOrDefault() is { } fault ? throw Locate(fault, root) : options;
    }

    // A market that is listed by default keeps its real rules for whatever the file leaves out.
    private static SandboxMarket ReadMarket(InputValue value, IList<SandboxMarket> defaults)
    {
        var keys = value.AsObject("tradingPair", "price", "sizeDecimals", "maxLeverage", "collateral", "isolatedOnly");
        var pair = keys.Required("tradingPair").AsString().Trim();
        var market = defaults.FirstOrDefault(known => known.TradingPair.Equals(pair, StringComparison.OrdinalIgnoreCase))
            ?? new() { TradingPair = pair, Price = Amount(keys.Required("price")).GetValueOrDefault() };
        return market with
        {
            Price = Amount(keys.Defaulted("price")) ?? market.Price,
            SizeDecimals = keys.Defaulted("sizeDecimals")?.AsInteger<int>() ?? market.SizeDecimals,
            MaxLeverage = keys.Defaulted("maxLeverage")?.AsInteger<int>() ?? market.MaxLeverage,
            Collateral = keys.Optional("collateral")?.AsString().Trim() ?? market.Collateral,
            IsolatedOnly = keys.Optional("isolatedOnly")?.AsBoolean() ?? market.IsolatedOnly,
        };
    }

    private static SandboxAccount ReadAccount(InputValue value)
    {
        var keys = value.AsObject("balance", "spotBalance", "tradedVolume", "apiWallets", "subAccounts", "vaults");
        var account = new SandboxAccount();
        return account with
        {
            Balance = Amount(keys.Defaulted("balance")) ?? account.Balance,
            SpotBalance = Amount(keys.Defaulted("spotBalance")) ?? account.SpotBalance,
            TradedVolume = Amount(keys.Defaulted("tradedVolume")) ?? account.TradedVolume,
            ApiWallets = keys.Defaulted("apiWallets")?.AsInteger<int>() ?? account.ApiWallets,
            SubAccounts = keys.Defaulted("subAccounts")?.AsInteger<int>() ?? account.SubAccounts,
            Vaults = keys.Defaulted("vaults")?.AsInteger<int>() ?? account.Vaults,
        };
    }

    private static void ReadHyperliquid(InputValue value, HyperliquidSandboxOptions options)
    {
        var keys = value.AsObject("makerFeeRate", "takerFeeRate", "spotMakerFeeRate", "spotTakerFeeRate", "requestAllowance", "unifiedAccounts");
        options.MakerFeeRate = Rate(keys.Defaulted("makerFeeRate")) ?? options.MakerFeeRate;
        options.TakerFeeRate = Rate(keys.Defaulted("takerFeeRate")) ?? options.TakerFeeRate;
        options.SpotMakerFeeRate = Rate(keys.Defaulted("spotMakerFeeRate")) ?? options.SpotMakerFeeRate;
        options.SpotTakerFeeRate = Rate(keys.Defaulted("spotTakerFeeRate")) ?? options.SpotTakerFeeRate;
        options.RequestAllowance = keys.Defaulted("requestAllowance")?.AsInteger<int>() ?? options.RequestAllowance;
        options.UnifiedAccounts = keys.Optional("unifiedAccounts")?.AsBoolean() ?? options.UnifiedAccounts;
    }

    private static void ReadDydx(InputValue value, DydxSandboxOptions options)
    {
        var keys = value.AsObject("makerFeeRate", "takerFeeRate", "nodeCallsPerMinute", "indexerLagMs");
        options.NodeCallsPerMinute = keys.Optional("nodeCallsPerMinute")?.AsInteger<int>();
        options.IndexerLag = keys.Defaulted("indexerLagMs")?.AsInteger(0, (int)DydxControls.LongestIndexerLag.TotalMilliseconds) is { } lag ? TimeSpan.FromMilliseconds(lag) : null;
        options.MakerFeeRate = Rate(keys.Defaulted("makerFeeRate")) ?? options.MakerFeeRate;
        options.TakerFeeRate = Rate(keys.Defaulted("takerFeeRate")) ?? options.TakerFeeRate;
    }

    private static decimal? Amount(InputValue? value) => value?.AsDecimal(0, OptionRules.MaxAmount);

    private static decimal? Rate(InputValue? value) => value?.AsDecimal(-OptionRules.MaxFeeRate, OptionRules.MaxFeeRate);

    /// <summary>A fault begins with its option's path, such as <c>Markets[1].Price</c>, which is followed as far as the file has it.</summary>
    private static CommandException Locate(string fault, InputValue root)
    {
        var ruleAt = fault.IndexOf(' ', StringComparison.Ordinal);
        var steps = fault[..ruleAt].Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries);
        var place = root;
        foreach (var step in steps)
        {
            place = place.Kind == JsonValueKind.Array
                ? place.Children[int.Parse(step, CultureInfo.InvariantCulture)]
                : place.Children.FirstOrDefault(member => member.Key.Equals(step, StringComparison.OrdinalIgnoreCase)) ?? place;
        }

        return place.Refuse(JsonNamingPolicy.CamelCase.ConvertName(steps[^1]) + fault[ruleAt..]);
    }
}
