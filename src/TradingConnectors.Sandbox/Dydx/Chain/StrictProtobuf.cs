using Google.Protobuf;
using Google.Protobuf.Reflection;
using static Google.Protobuf.WireFormat;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>Parses the parts of a transaction as a node does. An ordinary parser skips a field that is unknown or of another wire type, and reads zero.</summary>
internal static class StrictProtobuf
{
    /// <summary>An unknown field may be skipped if its number has this bit.</summary>
    private const int NonCritical = 1 << 10;

    /// <exception cref="InvalidDataException">A node would not skip one of the fields.</exception>
    /// <exception cref="InvalidProtocolBufferException">The bytes are not protobuf.</exception>
    public static T Parse<T>(ByteString bytes)
        where T : IMessage, new()
    {
        var message = new T();
        message.MergeFrom(bytes);
        Check(message.Descriptor, bytes);
        return message;
    }

    private static void Check(MessageDescriptor type, ByteString bytes)
    {
        var input = bytes.CreateCodedInput();
        while (input.ReadTag() is var tag and not 0)
        {
            var number = GetTagFieldNumber(tag);
            var field = type.FindFieldByNumber(number);
            if (field is null ? (number & NonCritical) == 0 : !Suits(field, GetTagWireType(tag)))
            {
                throw new InvalidDataException($"{(field is null ? "unknown field" : "mismatched wire type of field")} {number} in {type.FullName}");
            }

            if (field?.FieldType == FieldType.Message)
            {
                Check(field.MessageType, input.ReadBytes());
            }
            else
            {
                input.SkipLastField();
            }
        }
    }

    private static bool Suits(FieldDescriptor field, WireType given) => field.FieldType switch
    {
        _ when field.IsRepeated && given == WireType.LengthDelimited => true,
        FieldType.Message or FieldType.String or FieldType.Bytes => given == WireType.LengthDelimited,
        FieldType.Fixed32 => given == WireType.Fixed32,
        _ => given == WireType.Varint,
    };
}
