using System.Text.Json.Nodes;
using Google.Protobuf;
using TradingConnectors.Dydx;

namespace TradingConnectors.Sandbox;

/// <summary>A throwaway key that may place and cancel the orders of a <see cref="DydxAccount"/>, and do nothing else.</summary>
public sealed class DydxPermissionedKey
{
    internal DydxPermissionedKey(string name, ulong authenticatorId)
    {
        PrivateKey = HyperliquidAccount.Digits(name, 32)[2..];
        PublicKey = DydxKey.FromPrivateKey(PrivateKey, name).PublicKey;
        AuthenticatorId = authenticatorId;
    }

    /// <summary>The key, as 64 hexadecimal digits.</summary>
    public string PrivateKey { get; }

    /// <summary>The authenticator that the key's transactions must select.</summary>
    public ulong AuthenticatorId { get; }

    internal ByteString PublicKey { get; }

    internal JsonObject Describe() => new() { ["privateKey"] = PrivateKey, ["authenticatorId"] = AuthenticatorId };
}
