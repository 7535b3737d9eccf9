using TradingConnectors;
using TradingConnectors.Dydx;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Venues;

namespace ExampleHost;

/// <summary>A venue on an exchange's testnet or mainnet, with the keys that the environment holds.</summary>
internal static class EnvironmentVenues
{
    public const string HyperliquidKey = "HYPERLIQUID_PRIVATE_KEY";
    public const string DydxMnemonic = "DYDX_MNEMONIC";
    public const string HyperliquidAccount = "HYPERLIQUID_ACCOUNT_ADDRESS";

    public static Venue Open(string venue, bool isMainnet, AccountAccess access) => venue == "dydx" ? Dydx(isMainnet, access) : Hyperliquid(isMainnet, access);

    public static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    /// <summary>A key that trading needs. Without trading it is not even read.</summary>
    public static string? Secret(string name, AccountAccess access, string ifMissing) =>
        access == AccountAccess.Trading ? Variable(name) ?? throw new ExampleException(ifMissing) : null;

    private static HyperliquidVenue Hyperliquid(bool isMainnet, AccountAccess access) => new(new HyperliquidOptions
    {
        Access = access,
        Network = isMainnet ? HyperliquidNetwork.Mainnet : HyperliquidNetwork.Testnet,
        PrivateKey = Secret(HyperliquidKey, access, $"Set {HyperliquidKey} to the key that signs, and {HyperliquidAccount} too if it is an API wallet's."),
        AccountAddress = access == AccountAccess.Trading ? Variable(HyperliquidAccount) : null,
    });

    private static DydxVenue Dydx(bool isMainnet, AccountAccess access) => new(new DydxOptions
    {
        Access = access,
        Network = isMainnet ? DydxNetwork.Mainnet : DydxNetwork.Testnet,
        Mnemonic = Secret(DydxMnemonic, access, $"Set {DydxMnemonic} to the account's dYdX secret phrase."),
    });
}
