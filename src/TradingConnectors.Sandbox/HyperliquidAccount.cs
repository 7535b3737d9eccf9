using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using TradingConnectors.Transport;

namespace TradingConnectors.Sandbox;

/// <summary>A throwaway key. It is the same on every run and known to everyone, so never send real funds to it.</summary>
public sealed class HyperliquidAccount
{
    private HyperliquidAccount(string name)
    {
        PrivateKey = Digits(name, 32);
        Address = Secp256k1Key.Parse(PrivateKey, name).EthereumAddress;
    }

    /// <summary>The key's address, as <c>0x</c> and 40 lower-case digits.</summary>
    public string Address { get; }

    /// <summary>The key, as <c>0x</c> and 64 digits.</summary>
    public string PrivateKey { get; }

    /// <summary>The API wallets that are approved to sign for this account at the start.</summary>
    public IReadOnlyList<HyperliquidAccount> ApiWallets { get; private init; } = [];

    /// <summary>The addresses of the account's sub-accounts, for <c>vaultAddress</c>.</summary>
    public IReadOnlyList<string> SubAccounts { get; private init; } = [];

    /// <summary>The addresses of the vaults that the account leads, for <c>vaultAddress</c>.</summary>
    public IReadOnlyList<string> Vaults { get; private init; } = [];

    /// <summary>The address, without the key.</summary>
    public override string ToString() => Address;

    internal static HyperliquidAccount Derive(SandboxAccount account, int index) => new($"account {index}")
    {
        ApiWallets = [.. Enumerable.Range(0, account.ApiWallets).Select(number => new HyperliquidAccount($"account {index} API wallet {number}"))],
        SubAccounts = [.. Enumerable.Range(0, account.SubAccounts).Select(number => KeylessAddress($"account {index} sub-account {number}"))],
        Vaults = [.. Enumerable.Range(0, account.Vaults).Select(number => KeylessAddress($"account {index} vault {number}"))],
    };

    internal static string KeylessAddress(string name) => Digits(name, 20);

    internal static string Digits(string name, int bytes) =>
        "0x" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"TradingConnectors sandbox {name}")), 0, bytes);

    internal JsonObject Describe() => new JsonObject { ["address"] = Address, ["privateKey"] = PrivateKey }
        .With("apiWallets", ApiWallets.Count > 0 ? ApiWallets.ToJsonArray(wallet => wallet.Describe()) : null)
        .With("subAccounts", SubAccounts.Count > 0 ? SubAccounts.ToJsonArray(address => address) : null)
        .With("vaults", Vaults.Count > 0 ? Vaults.ToJsonArray(address => address) : null);
}
