using System.Diagnostics.CodeAnalysis;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using TradingConnectors.Dydx.Protos.AccountPlus;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Dydx.Protos.Transactions;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>A decoded transaction. Its signatures cover the bytes in <see cref="Raw"/>, which are the ones that were received.</summary>
internal sealed class Transaction
{
    private const string ExtensionType = "/dydxprotocol.accountplus.TxExtension";
    private const string KeyType = "/cosmos.crypto.secp256k1.PubKey";

    private Transaction(ByteString bytes)
    {
        RequireAscendingFields(bytes);
        Bytes = bytes;
        Raw = TxRaw.Parser.ParseFrom(bytes);
        Body = StrictProtobuf.Parse<TxBody>(Raw.BodyBytes);
        AuthInfo = StrictProtobuf.Parse<AuthInfo>(Raw.AuthInfoBytes);
        Messages = [.. Body.Messages.Select(packed => ReadMessage(packed) with { TypeUrl = packed.TypeUrl })];
        Signers = [.. Messages.Select(message => message.Signer).Distinct()];
        PublicKeys = [.. AuthInfo.SignerInfos.Select(signer => ReadKey(signer.PublicKey))];
        var extension = Body.NonCriticalExtensionOptions.FirstOrDefault(option => option.TypeUrl == ExtensionType);
        Authenticators = extension is null ? [] : ReadAuthenticators(extension.Value);
    }

    public ByteString Bytes { get; }

    public TxRaw Raw { get; }

    public TxBody Body { get; }

    public AuthInfo AuthInfo { get; }

    public IReadOnlyList<Message> Messages { get; }

    /// <summary>In the order in which their signatures must come.</summary>
    public IReadOnlyList<string> Signers { get; }

    /// <summary>For each signer, null where it relies on the key that the account has on record.</summary>
    public IReadOnlyList<ByteString?> PublicKeys { get; }

    /// <summary>One for each message if a permissioned key signs, and otherwise none.</summary>
    public IReadOnlyList<ulong> Authenticators { get; }

    public bool IsShortTerm => Messages.Any(message => message is OrderMessage { IsShortTerm: true });

    public bool HasOrders => Messages.Any(message => message is OrderMessage);

    /// <summary>The good-til block of a short-term message, or else the timeout height; null if there is neither.</summary>
    public long? LastBlock => Messages switch
    {
        [PlaceMessage { IsShortTerm: true } place] => place.Order.GoodTilBlock.Value,
        [CancelMessage { IsShortTerm: true } cancel] => cancel.Cancel.GoodTilBlock.Value,
        [BatchCancelMessage batch] => batch.Batch.GoodTilBlock.Value,
        _ => Body.TimeoutHeight == 0 ? null : long.CreateSaturating(Body.TimeoutHeight),
    };

    public static bool TryDecode(ByteString bytes, [NotNullWhen(true)] out Transaction? transaction, [NotNullWhen(false)] out NodeError? error)
    {
        try
        {
            transaction = new(bytes);
            error = null;
            return true;
        }
        catch (Exception exception) when (exception is InvalidProtocolBufferException or InvalidDataException)
        {
            transaction = null;
            error = NodeError.TxDecode.Because(exception is InvalidDataException ? exception.Message : "invalid protobuf encoding");
            return false;
        }
    }

    // Otherwise a third party could give a signed transaction another hash.
    private static void RequireAscendingFields(ByteString bytes)
    {
        var input = bytes.CreateCodedInput();
        var previous = 0;
        while (input.ReadTag() is var tag and not 0)
        {
            var field = WireFormat.GetTagFieldNumber(tag);
            if (field < previous || field > TxRaw.SignaturesFieldNumber || WireFormat.GetTagWireType(tag) != WireFormat.WireType.LengthDelimited)
            {
                throw new InvalidDataException("txRaw must follow ADR-027");
            }

            previous = field;
            input.SkipLastField();
        }
    }

    private static Message ReadMessage(Any packed) => packed.TypeUrl switch
    {
        "/dydxprotocol.clob.MsgPlaceOrder" => new PlaceMessage(OrderCodec.Read(StrictProtobuf.Parse<MsgPlaceOrder>(packed.Value).Order ?? new())),
        "/dydxprotocol.clob.MsgCancelOrder" => new CancelMessage(OrderCodec.Read(StrictProtobuf.Parse<MsgCancelOrder>(packed.Value))),
        "/dydxprotocol.clob.MsgBatchCancel" => new BatchCancelMessage(OrderCodec.Read(StrictProtobuf.Parse<MsgBatchCancel>(packed.Value))),
        "/dydxprotocol.accountplus.MsgAddAuthenticator" when StrictProtobuf.Parse<MsgAddAuthenticator>(packed.Value) is var add =>
            new AddAuthenticatorMessage(add.Sender, add.AuthenticatorType, add.Data.ToByteArray()),
        "/dydxprotocol.accountplus.MsgRemoveAuthenticator" when StrictProtobuf.Parse<MsgRemoveAuthenticator>(packed.Value) is var remove =>
            new RemoveAuthenticatorMessage(remove.Sender, remove.Id),
        _ => throw Unresolved(packed),
    };

    private static ByteString? ReadKey(Any? packed) => packed?.TypeUrl switch
    {
        null => null,
        KeyType => StrictProtobuf.Parse<PubKey>(packed.Value).Key,
        _ => throw Unresolved(packed),
    };

    private static ulong[] ReadAuthenticators(ByteString extension) => [.. StrictProtobuf.Parse<TxExtension>(extension).SelectedAuthenticators];

    private static InvalidDataException Unresolved(Any packed) => new($"unable to resolve type URL {Echo.Of(packed.TypeUrl)}");
}
