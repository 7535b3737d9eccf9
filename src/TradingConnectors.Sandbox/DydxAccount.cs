using System.Text.Json.Nodes;
using TradingConnectors.Sandbox.Dydx;

namespace TradingConnectors.Sandbox;

/// <summary>A throwaway wallet. It is the same on every run and known to everyone, so never send real funds to it.</summary>
public sealed class DydxAccount
{
    private DydxAccount(Wallet wallet, IReadOnlyList<DydxPermissionedKey> permissionedKeys)
    {
        (Address, PrivateKey, Mnemonic) = wallet;
        PermissionedKeys = permissionedKeys;
    }

    /// <summary>The address, which begins with <c>dydx1</c>.</summary>
    public string Address { get; }

    /// <summary>The wallet's 12 words.</summary>
    public string Mnemonic { get; }

    /// <summary>The private key derived from the mnemonic, as 64 hexadecimal digits. It spares a client the slow derivation.</summary>
    public string PrivateKey { get; }

    /// <summary>The keys that may trade for this account at the start.</summary>
    public IReadOnlyList<DydxPermissionedKey> PermissionedKeys { get; }

    /// <summary>The address, without the key.</summary>
    public override string ToString() => Address;

    // The chain numbers authenticators across all accounts, from zero.
    internal static DydxAccount[] Derive(IList<SandboxAccount> accounts) =>
    [
        .. accounts.Select((account, index) => new DydxAccount(Wallet.Of(index),
        [
            .. Enumerable.Range(0, account.ApiWallets).Select(number =>
                new DydxPermissionedKey($"dYdX account {index} key {number}", (ulong)(accounts.Take(index).Sum(earlier => earlier.ApiWallets) + number))),
        ])),
    ];

    internal JsonObject Describe() => new JsonObject { ["address"] = Address, ["mnemonic"] = Mnemonic }
        .With("permissionedKeys", PermissionedKeys.Count > 0 ? PermissionedKeys.ToJsonArray(key => key.Describe()) : null);
}
