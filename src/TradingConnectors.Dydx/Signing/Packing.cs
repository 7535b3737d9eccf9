using System.Collections.Concurrent;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;

namespace TradingConnectors.Dydx;

/// <summary>Wraps messages as Cosmos does: the type URL is a slash and the full name, with no host.</summary>
internal static class Packing
{
    private static readonly ConcurrentDictionary<MessageDescriptor, string> TypeUrls = new();

    // Any.Pack would make the URL and a stream afresh for each order.
    public static Any Pack(IMessage message)
    {
        var bytes = new byte[message.CalculateSize()];
        message.WriteTo(bytes);
        return new Any { TypeUrl = TypeUrls.GetOrAdd(message.Descriptor, static type => $"/{type.FullName}"), Value = UnsafeByteOperations.UnsafeWrap(bytes) };
    }
}
