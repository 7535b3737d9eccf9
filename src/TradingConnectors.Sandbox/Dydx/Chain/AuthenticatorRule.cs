using System.Buffers.Text;
using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using Google.Protobuf;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>An authenticator's meaning.</summary>
/// <param name="NeedsSignature">Whether every way to satisfy the rule checks a signature.</param>
/// <param name="Judge">Takes a message, and a test of whether a public key signed its transaction.</param>
internal sealed record AuthenticatorRule(bool NeedsSignature, Func<Message, Func<ByteString, bool>, NodeError?> Judge)
{
    public const string AllOf = "AllOf";

    private const string Signature = "SignatureVerification";
    private const string MessageFilter = "MessageFilter";
    private const int KeyLength = 33;

    /// <summary>The rule, or null if the type is unknown or the configuration does not suit it.</summary>
    public static AuthenticatorRule? TryParse(string type, byte[] config) => type switch
    {
        Signature when config.Length == KeyLength =>
            new(true, (_, isSignedBy) => isSignedBy(ByteString.CopyFrom(config)) ? null : NodeError.SignatureVerification),
        MessageFilter => new(false, (message, _) => Words(config).Contains(message.TypeUrl) ? null : NodeError.MessageTypeVerification),
        "ClobPairIdFilter" => Filter(config, order => order.Markets.Select(market => market.Value), NodeError.ClobPairVerification),
        "SubaccountFilter" => Filter(config, order => [order.Subaccount.Number], NodeError.SubaccountVerification),
        AllOf when Parts(config) is { } parts => new(parts.Any(part => part.NeedsSignature), (message, isSignedBy) =>
            parts.Select(part => part.Judge(message, isSignedBy)).FirstOrDefault(error => error is not null) is { } failure ? NodeError.AllOfVerification.Because(failure.Log) : null),
        "AnyOf" when Parts(config) is { } parts => new(parts.All(part => part.NeedsSignature), (message, isSignedBy) =>
            parts.Any(part => part.Judge(message, isSignedBy) is null) ? null : NodeError.AnyOfVerification.Because("all sub-authenticators failed to authenticate")),
        _ => null,
    };

    /// <summary>The configuration of an <see cref="AllOf"/> that lets a key place and cancel orders, and nothing else.</summary>
    public static byte[] ForTrading(ByteString publicKey) => Encoding.UTF8.GetBytes(new JsonArray(
        Part(Signature, publicKey.Span),
        Part(MessageFilter, "/dydxprotocol.clob.MsgPlaceOrder,/dydxprotocol.clob.MsgCancelOrder,/dydxprotocol.clob.MsgBatchCancel"u8)).ToText());

    private static JsonObject Part(string type, ReadOnlySpan<byte> config) => new() { ["type"] = type, ["config"] = Convert.ToBase64String(config) };

    private static string[] Words(byte[] config) => Encoding.UTF8.GetString(config).Split(',');

    // A filter has no say on messages that are not about orders.
    private static AuthenticatorRule? Filter(byte[] config, Func<OrderMessage, IEnumerable<uint>> numbersOf, NodeError refusal)
    {
        var allowed = Words(config).Select(word => uint.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : (uint?)null).ToHashSet();
        return allowed.Contains(null)
            ? null
            : new(false, (message, _) => message is OrderMessage order && !numbersOf(order).All(number => allowed.Contains(number)) ? refusal : null);
    }

    private static AuthenticatorRule[]? Parts(byte[] config)
    {
        try
        {
            return JsonInput.TryParse(config)?.Items(ReadPart) is { Length: > 1 } parts ? parts : null;
        }
        catch (MalformedRequestException)
        {
            return null;
        }
    }

    private static AuthenticatorRule ReadPart(JsonInput part) =>
        (Base64.IsValid(part["config"].Text()) ? TryParse(part["type"].Text(), Convert.FromBase64String(part["config"].Text())) : null)
        ?? throw new MalformedRequestException();
}
