using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace TradingConnectors.Dydx;

/// <summary>Wraps messages as Cosmos does: the type URL is a slash and the full name, with no host.</summary>
internal static class Packing
{
    public static Any Pack(IMessage message) => Any.Pack(message, typeUrlPrefix: "/");
}
