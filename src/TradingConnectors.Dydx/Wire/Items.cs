using System.Text.Json;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>Reads the items of a reply or a frame, so that one which cannot be read costs only itself.</summary>
internal static class Items
{
    /// <summary>Handles each item, logs those for which that throws, and says whether there were none.</summary>
    public static bool TryEach(IEnumerable<JsonElement>? items, ILogger logger, Action<JsonElement> handle)
    {
        var isWhole = true;
        foreach (var item in items ?? [])
        {
            try
            {
                handle(item);
            }
            catch (Exception exception)
            {
                logger.ItemSkipped(Causes.Quote(item.ValueKind == JsonValueKind.Undefined ? "nothing" : item.GetRawText()), exception);
                isWhole = false;
            }
        }

        return isWhole;
    }

    /// <summary>The items of a list that may be absent. Anything else is its own only item.</summary>
    public static IEnumerable<JsonElement> Of(JsonElement list) => list.ValueKind switch
    {
        JsonValueKind.Array => list.EnumerateArray(),
        JsonValueKind.Undefined or JsonValueKind.Null => [],
        _ => [list],
    };

    /// <summary>The serializer checks a property's nullability, but not that of a list's items.</summary>
    /// <exception cref="JsonException">An item is null.</exception>
    public static void RequireNoNull(object?[] items)
    {
        if (items.Contains(null))
        {
            throw new JsonException("A row is null.");
        }
    }
}
