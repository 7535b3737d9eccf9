namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The body of a request to <c>/exchange</c>.</summary>
internal sealed record Envelope(ExchangeAction Action, ulong Nonce, string? Vault, ulong? ExpiresAfter, byte[] Signature, ulong V)
{
    public static Envelope Read(JsonInput body)
    {
        var signature = body["signature"];
        return new(
            ActionReader.Read(body["action"]),
            body["nonce"].Unsigned(),
            body.Optional("vaultAddress")?.Address(),
            body.Optional("expiresAfter")?.Unsigned(),
            [.. Scalar(signature["r"]), .. Scalar(signature["s"])],
            signature["v"].Unsigned());
    }

    /// <summary>
    /// Finds who signed the sandbox's own encoding of the action for testnet. A signature over other bytes, or for
    /// mainnet, gives some other address. Null means that it gives none.
    /// </summary>
    public SignedAction? Recover() =>
        V is 27 or 28 && SignerRecovery.Recover(Digest(), Signature, (byte)(V - 27)) is { } signer ? new(Action, signer, Nonce, Vault, ExpiresAfter) : null;

    /// <summary>What the signature has to cover.</summary>
    public byte[] Digest() =>
        Action is Approval approval ? Digests.Of(approval) : Digests.OfAgent(Digests.ActionHash(ActionEncoder.Encode(Action), Nonce, Vault, ExpiresAfter));

    // Some clients drop leading zeros.
    private static byte[] Scalar(JsonInput input) => Convert.FromHexString(input.Hex(1, 64)[2..].PadLeft(64, '0'));
}
