using System.Buffers.Binary;
using System.Diagnostics;
using System.Text;
using Org.BouncyCastle.Crypto.Digests;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The EIP-712 digests that clients sign.</summary>
internal static class Digests
{
    private const int WordLength = 32;
    private const string TestnetSource = "b";

    private static readonly byte[] AgentDomain = Domain("Exchange", 1337);

    public static byte[] ActionHash(byte[] encoded, ulong nonce, string? vault, ulong? expiresAfter)
    {
        byte[] vaultPart = vault is null ? [0] : [1, .. Convert.FromHexString(vault[2..])];
        byte[] expiryPart = expiresAfter is { } time ? [0, .. Word(time)[^sizeof(ulong)..]] : [];
        return Keccak([.. encoded, .. Word(nonce)[^sizeof(ulong)..], .. vaultPart, .. expiryPart]);
    }

    /// <summary>The digest of an action's hash, for testnet. Nothing here can compute the one for mainnet.</summary>
    public static byte[] OfAgent(byte[] actionHash) =>
        TypedData(AgentDomain, [.. Hashed("Agent(string source,bytes32 connectionId)"), .. Hashed(TestnetSource), .. actionHash]);

    public static byte[] Of(Approval approval)
    {
        (string Type, byte[] Fields) own = approval switch
        {
            ApproveAgent agent => ("ApproveAgent(string hyperliquidChain,address agentAddress,string agentName,uint64 nonce)", [.. Word(agent.Address), .. Hashed(agent.Name)]),
            ApproveBuilderFee fee => ("ApproveBuilderFee(string hyperliquidChain,string maxFeeRate,address builder,uint64 nonce)", [.. Hashed(fee.MaxFeeRate), .. Word(fee.Builder)]),
            _ => throw new UnreachableException(),
        };
        return TypedData(
            Domain("HyperliquidSignTransaction", approval.ChainId),
            [.. Hashed($"HyperliquidTransaction:{own.Type}"), .. Hashed(approval.Network), .. own.Fields, .. Word(approval.Nonce)]);
    }

    public static byte[] Keccak(ReadOnlySpan<byte> data)
    {
        var digest = new KeccakDigest(8 * WordLength);
        var hash = new byte[WordLength];
        digest.BlockUpdate(data);
        digest.DoFinal(hash);
        return hash;
    }

    private static byte[] TypedData(byte[] domain, byte[] message) => Keccak([0x19, 0x01, .. domain, .. Keccak(message)]);

    private static byte[] Domain(string name, ulong chainId) =>
        Keccak([.. Hashed("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)"), .. Hashed(name), .. Hashed("1"), .. Word(chainId), .. Word(0)]);

    private static byte[] Hashed(string text) => Keccak(Encoding.UTF8.GetBytes(text));

    private static byte[] Word(string address) => Convert.FromHexString(address[2..].PadLeft(2 * WordLength, '0'));

    private static byte[] Word(ulong number)
    {
        var word = new byte[WordLength];
        BinaryPrimitives.WriteUInt64BigEndian(word.AsSpan(^sizeof(ulong)), number);
        return word;
    }
}
