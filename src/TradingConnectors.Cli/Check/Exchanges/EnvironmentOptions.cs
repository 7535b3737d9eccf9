using System.Globalization;
using System.Text.RegularExpressions;
using TradingConnectors.Dydx;
using TradingConnectors.Hyperliquid;

namespace TradingConnectors.Cli;

/// <summary>Makes a venue's options from environment variables. No error quotes a value, because a key may have been pasted into any of them.</summary>
internal sealed class EnvironmentOptions(Func<string, string?> variable, bool isMainnet)
{
    public const string Summary = "the key in HYPERLIQUID_PRIVATE_KEY (and HYPERLIQUID_ACCOUNT_ADDRESS for an API wallet) or in DYDX_MNEMONIC";

    private static readonly Dictionary<string, string> HyperliquidVariables = new()
    {
        [nameof(HyperliquidOptions.PrivateKey)] = "HYPERLIQUID_PRIVATE_KEY",
        [nameof(HyperliquidOptions.AccountAddress)] = "HYPERLIQUID_ACCOUNT_ADDRESS",
        [nameof(HyperliquidOptions.VaultAddress)] = "HYPERLIQUID_VAULT_ADDRESS",
        [nameof(HyperliquidOptions.Url)] = "HYPERLIQUID_URL",
    };

    private static readonly Dictionary<string, string> DydxVariables = new()
    {
        [nameof(DydxOptions.Mnemonic)] = "DYDX_MNEMONIC",
        [nameof(DydxOptions.PrivateKey)] = "DYDX_PRIVATE_KEY",
        [nameof(DydxOptions.AccountAddress)] = "DYDX_ACCOUNT_ADDRESS",
        [nameof(DydxOptions.AuthenticatorId)] = "DYDX_AUTHENTICATOR_ID",
        [nameof(DydxOptions.Subaccount)] = "DYDX_SUBACCOUNT",
        [nameof(DydxOptions.GrpcUrl)] = "DYDX_GRPC_URL",
        [nameof(DydxOptions.IndexerUrl)] = "DYDX_INDEXER_URL",
    };

    public CheckedExchange OpenHyperliquid() => Open(HyperliquidVariables, () => new CheckedHyperliquid(ForHyperliquid(), isSandbox: false));

    public CheckedExchange OpenDydx() => Open(DydxVariables, () => new CheckedDydx(ForDydx(), isSandbox: false));

    public HyperliquidOptions ForHyperliquid() => new()
    {
        Network = isMainnet ? HyperliquidNetwork.Mainnet : HyperliquidNetwork.Testnet,
        PrivateKey = Text("HYPERLIQUID_PRIVATE_KEY")
            ?? throw new CommandException("Set HYPERLIQUID_PRIVATE_KEY to the key that signs, and HYPERLIQUID_ACCOUNT_ADDRESS too if it is an API wallet's."),
        AccountAddress = Text("HYPERLIQUID_ACCOUNT_ADDRESS"),
        VaultAddress = Text("HYPERLIQUID_VAULT_ADDRESS"),
        Url = Address("HYPERLIQUID_URL"),
    };

    public DydxOptions ForDydx() => new()
    {
        Network = isMainnet ? DydxNetwork.Mainnet : DydxNetwork.Testnet,
        Mnemonic = Text("DYDX_MNEMONIC") is null && Text("DYDX_PRIVATE_KEY") is null
            ? throw new CommandException("Set DYDX_MNEMONIC to the account's dYdX secret phrase, or DYDX_PRIVATE_KEY to a key.")
            : Text("DYDX_MNEMONIC"),
        PrivateKey = Text("DYDX_PRIVATE_KEY"),
        AccountAddress = Text("DYDX_ACCOUNT_ADDRESS"),
        AuthenticatorId = Number("DYDX_AUTHENTICATOR_ID"),
        Subaccount = int.CreateSaturating(Number("DYDX_SUBACCOUNT") ?? 0),
        GrpcUrl = Address("DYDX_GRPC_URL"),
        IndexerUrl = Address("DYDX_INDEXER_URL"),
    };

    /// <summary>The network and its addresses, without any key.</summary>
    public HyperliquidOptions HyperliquidServers() => new() { Network = isMainnet ? HyperliquidNetwork.Mainnet : HyperliquidNetwork.Testnet, Url = Address("HYPERLIQUID_URL") };

    /// <inheritdoc cref="HyperliquidServers"/>
    public DydxOptions DydxServers() =>
        new() { Network = isMainnet ? DydxNetwork.Mainnet : DydxNetwork.Testnet, GrpcUrl = Address("DYDX_GRPC_URL"), IndexerUrl = Address("DYDX_INDEXER_URL") };

    // A venue's error names its options, and this user has set variables.
    private static CheckedExchange Open(Dictionary<string, string> variables, Func<CheckedExchange> open)
    {
        try
        {
            return open();
        }
        catch (ArgumentException refusal)
        {
            throw new CommandException(Regex.Replace(refusal.Message, @"\b(?:\w+Options\.)?(\w+)\b", name => variables.GetValueOrDefault(name.Groups[1].Value, name.Value)));
        }
    }

    private string? Text(string name) => variable(name) is { } value && !string.IsNullOrWhiteSpace(value) ? value : null;

    private ulong? Number(string name) => Text(name) switch
    {
        null => null,
        var text when ulong.TryParse(text, CultureInfo.InvariantCulture, out var number) => number,
        _ => throw new CommandException($"{name} must be a whole number."),
    };

    private Uri? Address(string name) => Text(name) switch
    {
        null => null,
        var text when Uri.TryCreate(text, UriKind.Absolute, out var url) => url,
        _ => throw new CommandException($"{name} must be an address that begins with http:// or https://."),
    };
}
