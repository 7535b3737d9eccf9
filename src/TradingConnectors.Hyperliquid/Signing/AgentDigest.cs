namespace TradingConnectors.Hyperliquid;

/// <summary>
/// The EIP-712 digest of the "phantom agent" that carries an action hash. The two structs are laid out here because
/// Nethereum's attribute-based encoder gives a wrong digest, and no error, when compiled ahead of time.
/// </summary>
internal static class AgentDigest
{
    private static readonly byte[] Domain = Keccak.Hash(
    [
        .. Keccak.Hash("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)"u8),
        .. Keccak.Hash("Exchange"u8),
        .. Keccak.Hash("1"u8),
        .. new byte[30], 1337 >> 8, 1337 & 0xff, // the chain id, on both networks
        .. new byte[32], // the zero address
    ]);

    private static readonly byte[] DigestPrefix = [0x19, 0x01, .. Domain];
    private static readonly byte[] MainnetAgent = AgentPrefix("a"u8);
    private static readonly byte[] TestnetAgent = AgentPrefix("b"u8);

    public static void Compute(ReadOnlySpan<byte> actionHash, HyperliquidNetwork network, Span<byte> digest)
    {
        Span<byte> agent = stackalloc byte[Keccak.Length];
        Keccak.Hash(network == HyperliquidNetwork.Mainnet ? MainnetAgent : TestnetAgent, actionHash, agent);
        Keccak.Hash(DigestPrefix, agent, digest);
    }

    private static byte[] AgentPrefix(ReadOnlySpan<byte> source) =>
        [.. Keccak.Hash("Agent(string source,bytes32 connectionId)"u8), .. Keccak.Hash(source)];
}
