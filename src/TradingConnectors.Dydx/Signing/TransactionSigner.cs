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

    private readonly Any _publicKey = Packing.Pack(new PubKey { Key = key.PublicKey });

    /// <summary>Orders and cancels pay nothing and are not metered, but the field has to be there.</summary>
    public Fee Fee { get; init; } = new();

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

    public SignedTransaction Sign(TxBody body, ulong sequence)
    {
        var signer = new SignerInfo { PublicKey = _publicKey, ModeInfo = Direct, Sequence = sequence };
        var transaction = new TxRaw
        {
            BodyBytes = body.ToByteString(),
            AuthInfoBytes = new AuthInfo { SignerInfos = { signer }, Fee = Fee }.ToByteString(),
        };

        Span<byte> signature = stackalloc byte[Secp256k1Key.SignatureLength];
        key.Sign(SignDigest.Of(transaction, chainId, accountNumber), signature);
        transaction.Signatures.Add(ByteString.CopyFrom(signature));
        return new SignedTransaction(transaction.ToByteString());
    }
}
