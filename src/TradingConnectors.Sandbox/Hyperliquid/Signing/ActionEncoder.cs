using System.Buffers;
using System.Diagnostics;
using System.Globalization;
using MessagePack;
using Map = (string Key, object? Value)[];

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The MessagePack that the exchange hashes: keys in its own order, decimals without trailing zeros, no false flags.</summary>
internal static class ActionEncoder
{
    public static byte[] Encode(ExchangeAction action)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(buffer);
        Write(ref writer, Describe(action));
        writer.Flush();
        return buffer.WrittenSpan.ToArray();
    }

    private static Map Describe(ExchangeAction action) => action switch
    {
        PlaceOrders place =>
        [
            ("type", "order"),
            ("orders", place.Orders.Select(Describe).ToList()),
            ("grouping", place.Priority is { } priority ? Fields(("p", priority)) : place.Grouping),
            ("builder", place.Builder is { } builder ? Fields(("b", builder.Address), ("f", builder.TenthsOfBasisPoint)) : null),
        ],
        CancelOrders { ByCloid: false } cancel =>
            [("type", "cancel"), ("cancels", cancel.Cancels.Select(item => Fields(("a", item.Asset), ("o", item.Key.Oid))).ToList()), Flag("f", cancel.IsFast)],
        CancelOrders cancel =>
            [("type", "cancelByCloid"), ("cancels", cancel.Cancels.Select(item => Fields(("asset", item.Asset), ("cloid", item.Key.Cloid))).ToList()), Flag("f", cancel.IsFast)],
        ModifyOrders { IsBatch: false } modify => [("type", "modify"), .. Describe(modify.Modifies[0]), Flag("a", modify.AlwaysPlace)],
        ModifyOrders modify => [("type", "batchModify"), ("modifies", modify.Modifies.Select(Describe).ToList()), Flag("a", modify.AlwaysPlace)],
        UpdateLeverage update => [("type", "updateLeverage"), ("asset", update.Asset), ("isCross", update.IsCross), ("leverage", update.Leverage)],
        UpdateIsolatedMargin update => [("type", "updateIsolatedMargin"), ("asset", update.Asset), ("isBuy", update.IsBuy), ("ntli", update.Millionths)],
        ScheduleCancel schedule => [("type", "scheduleCancel"), ("time", schedule.Time)],
        StartTwap twap =>
            [("type", "twapOrder"), ("twap", Fields(("a", twap.Asset), ("b", twap.IsBuy), ("s", twap.Size), ("r", twap.ReduceOnly), ("m", twap.Minutes), ("t", twap.Randomize)))],
        CancelTwap twap => [("type", "twapCancel"), ("a", twap.Asset), ("t", twap.Id)],
        SetReferrer referrer => [("type", "setReferrer"), ("code", referrer.Code)],
        Noop => [("type", "noop")],
        _ => throw new UnreachableException(),
    };

    private static Map Describe((OrderKey Key, OrderTerms Order) modify) => [("oid", (object?)modify.Key.Cloid ?? modify.Key.Oid), ("order", Describe(modify.Order))];

    private static Map Describe(OrderTerms order)
    {
        var type = order.Trigger is { } trigger
            ? Fields(("trigger", Fields(("isMarket", trigger.IsMarket), ("triggerPx", trigger.Price), ("tpsl", trigger.IsTakeProfit ? "tp" : "sl"))))
            : Fields(("limit", Fields(("tif", order.Tif.ToString()))));
        return [("a", order.Asset), ("b", order.IsBuy), ("p", order.Price), ("s", order.Size), ("r", order.ReduceOnly), ("t", type), ("c", order.Cloid)];
    }

    private static Map Fields(params Map fields) => fields;

    private static (string, object?) Flag(string key, bool isSet) => (key, isSet ? true : null);

    private static void Write(ref MessagePackWriter writer, object? value)
    {
        switch (value)
        {
            case Map map:
                WriteMap(ref writer, Array.FindAll(map, field => field.Value is not null));
                break;
            case List<Map> list:
                WriteList(ref writer, list);
                break;
            case string text:
                writer.Write(text);
                break;
            case bool flag:
                writer.Write(flag);
                break;
            case decimal number:
                writer.Write(number.ToString("0.############################", CultureInfo.InvariantCulture));
                break;
            case long signed:
                writer.Write(signed);
                break;
            default:
                writer.Write(Convert.ToUInt64(value, CultureInfo.InvariantCulture));
                break;
        }
    }

    private static void WriteMap(ref MessagePackWriter writer, Map map)
    {
        writer.WriteMapHeader(map.Length);
        foreach (var (key, value) in map)
        {
            writer.Write(key);
            Write(ref writer, value);
        }
    }

    private static void WriteList(ref MessagePackWriter writer, List<Map> list)
    {
        writer.WriteArrayHeader(list.Count);
        foreach (var item in list)
        {
            Write(ref writer, item);
        }
    }
}
