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

    public static Venue Open(string venue, bool isMainnet) => venue == "dydx" ? Dydx(isMainnet) : Hyperliquid(isMainnet);

    public static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static HyperliquidVenue Hyperliquid(bool isMainnet) => new(new HyperliquidOptions
    {
        Network = isMainnet ? HyperliquidNetwork.Mainnet : HyperliquidNetwork.Testnet,
        PrivateKey = Variable(HyperliquidKey) ?? throw new ExampleException($"Set {HyperliquidKey} to the key that signs, and {HyperliquidAccount} too if it is an API wallet's."),
        AccountAddress = Variable(HyperliquidAccount),
    });

    private static DydxVenue Dydx(bool isMainnet) => new(new DydxOptions
    {
        Network = isMainnet ? DydxNetwork.Mainnet : DydxNetwork.Testnet,
        Mnemonic = Variable(DydxMnemonic) ?? throw new ExampleException($"Set {DydxMnemonic} to the account's dYdX secret phrase."),
    });
}
