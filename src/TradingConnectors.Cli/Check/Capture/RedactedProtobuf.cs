using System.Collections;
using System.Text.Json.Nodes;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;
using TradingConnectors.Dydx;
using TradingConnectors.Dydx.Protos.Transactions;

namespace TradingConnectors.Cli;

/// <summary>
/// Turns a gRPC message into JSON without its secrets. Only fields that the venue knows are copied, and no bytes are: those
/// hold signatures, public keys and hashes. Transactions and packed messages are opened, and treated in the same way.
/// </summary>
internal sealed class RedactedProtobuf(Redactor redactor)
{
    private const int GrpcPrefix = 5;
    private const int MaxDepth = 16;

    // Shorter bytes are numbers, such as the equity of a tier. An address has 20.
    private const int MaxShownBytes = 12;

    private static readonly FileDescriptor[] Files =
    [
        .. typeof(DydxVenue).Assembly.GetTypes().Select(type => type.GetProperty("Descriptor")).Where(property => property?.PropertyType == typeof(FileDescriptor))
            .Select(property => (FileDescriptor)property!.GetValue(null)!),
    ];

    private static readonly TypeRegistry Messages = TypeRegistry.FromFiles(Files);

    public JsonNode? Request(Uri url, byte[] body) => Framed(MethodAt(url)?.InputType, body);

    public JsonNode? Response(Uri url, byte[] body) => Framed(MethodAt(url)?.OutputType, body);

    private static MethodDescriptor? MethodAt(Uri url) => Files.SelectMany(file => file.Services).SelectMany(service => service.Methods)
        .FirstOrDefault(method => url.AbsolutePath.EndsWith($"/{method.Service.FullName}/{method.Name}", StringComparison.Ordinal));

    private JsonNode? Framed(MessageDescriptor? type, byte[] body) => body.Length < GrpcPrefix ? null : Parse(type, ByteString.CopyFrom(body.AsSpan(GrpcPrefix)), depth: 0);

    private JsonNode Parse(MessageDescriptor? type, ByteString bytes, int depth)
    {
        try
        {
            return type is null || depth > MaxDepth ? $"[{bytes.Length} bytes of an unknown type]" : Copy(type.Parser.ParseFrom(bytes), depth);
        }
        catch (InvalidProtocolBufferException)
        {
            return $"[{bytes.Length} unreadable bytes]";
        }
    }

    private JsonObject Copy(IMessage message, int depth)
    {
        if (message is Any packed)
        {
            return new JsonObject { ["type"] = redactor.Anonymize(packed.TypeUrl), ["value"] = Parse(Messages.Find(Any.GetTypeName(packed.TypeUrl)), packed.Value, depth + 1) };
        }

        var copy = new JsonObject();
        foreach (var field in message.Descriptor.Fields.InFieldNumberOrder())
        {
            if (Copy(field, field.Accessor.GetValue(message), depth) is { } value)
            {
                copy[field.Name] = value;
            }
        }

        return copy;
    }

    private JsonNode? Copy(FieldDescriptor field, object? value, int depth) => value switch
    {
        null or "" or ByteString { IsEmpty: true } or IList { Count: 0 } => null,

        // The chain can be asked whose number it is.
        _ when field.Name == "account_number" => "[removed]",
        IList items => new JsonArray([.. items.Cast<object>().Select(item => Copy(field, item, depth))]),
        IMessage message => Copy(message, depth),
        ByteString transaction when field.Name == "tx_bytes" => Parse(Tx.Descriptor, transaction, depth + 1),
        ByteString { Length: <= MaxShownBytes } number => Convert.ToHexStringLower(number.Span),
        ByteString bytes => Remove(field, bytes),
        string text => redactor.Anonymize(text),
        _ => FormattableString.Invariant($"{value}"),
    };

    private string Remove(FieldDescriptor field, ByteString bytes)
    {
        // An error may quote the signature.
        if (field.Name == "signatures")
        {
            redactor.AddIdentity(bytes.ToByteArray());
        }

        return "[removed]";
    }
}
