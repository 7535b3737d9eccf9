using System.Security.Cryptography;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using TradingConnectors.Dydx.Protos.AccountPlus;
using TradingConnectors.Dydx.Protos.Transactions;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>Builds and signs the transactions of one account, from any thread.</summary>
/// <param name="key">The account's own key, or a permissioned one.</param>
/// <param name="chainId">The only chain on which the signatures are valid.</param>
/// <param name="accountNumber">The number of the account that trades, also when a permissioned key signs.</param>
/// <param name="authenticator">What permits the key to sign, or null if it is the account's own.</param>
internal sealed class TransactionSigner(DydxKey key, string chainId, ulong accountNumber, ulong? authenticator)
{
    private static readonly ModeInfo Direct = new() { Single = new SingleSigner { Mode = SignMode.Direct } };
    private static readonly byte[] BlankSignature = new TxRaw { Signatures = { ByteString.CopyFrom(new byte[Secp256k1Key.SignatureLength]) } }.ToByteArray();

    private readonly Any _publicKey = Packing.Pack(new PubKey { Key = key.PublicKey });
    private readonly byte[] _restOfSignDoc = new SignDoc { ChainId = chainId, AccountNumber = accountNumber }.ToByteArray();

    /// <summary>Orders and cancels pay nothing and are not metered, but the field has to be there.</summary>
    public Fee Fee { get; init; } = new();

    private AuthInfo ShortTermAuthInfo => field ??= AuthInfoFor(sequence: 0);

    public TxBody Body(params ReadOnlySpan<IMessage> messages)
    {
        var body = new TxBody();
        foreach (var message in messages)
        {
            body.Messages.Add(Packing.Pack(message));
        }

        if (authenticator is { } id)
        {
            var selection = new TxExtension { SelectedAuthenticators = { Enumerable.Repeat(id, messages.Length) } };
            body.NonCriticalExtensionOptions.Add(Packing.Pack(selection));
        }

        return body;
    }

    /// <summary>
    /// What is signed, a <see cref="SignDoc"/>, and what is sent, a <see cref="TxRaw"/>, begin with the same two fields.
    /// Those are written once, and are followed first by the rest of the one and then by the rest of the other.
    /// </summary>
    public SignedTransaction Sign(TxBody body, ulong sequence)
    {
        var shared = new Tx { Body = body, AuthInfo = sequence == 0 ? ShortTermAuthInfo : AuthInfoFor(sequence) };
        var sharedLength = shared.CalculateSize();
        var bytes = new byte[sharedLength + Math.Max(_restOfSignDoc.Length, BlankSignature.Length)];
        shared.WriteTo(bytes.AsSpan(0, sharedLength));

        Span<byte> digest = stackalloc byte[SHA256.HashSizeInBytes];
        _restOfSignDoc.CopyTo(bytes, sharedLength);
        SHA256.HashData(bytes.AsSpan(0, sharedLength + _restOfSignDoc.Length), digest);

        var transaction = bytes.AsMemory(0, sharedLength + BlankSignature.Length);
        BlankSignature.CopyTo(bytes, sharedLength);
        key.Sign(digest, transaction.Span[^Secp256k1Key.SignatureLength..]);
        return new SignedTransaction(UnsafeByteOperations.UnsafeWrap(transaction));
    }

    private AuthInfo AuthInfoFor(ulong sequence) =>
        new() { SignerInfos = { new SignerInfo { PublicKey = _publicKey, ModeInfo = Direct, Sequence = sequence } }, Fee = Fee };
}
