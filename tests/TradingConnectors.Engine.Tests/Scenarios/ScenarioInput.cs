using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;

namespace TradingConnectors.Engine.Tests;

/// <summary>Turns the parts of a scenario file into the engine's types.</summary>
internal static class ScenarioInput
{
    public static Genesis ReadGenesis(JsonNode node) => new()
    {
        Height = new((long)node["height"]!),
        Time = new((long)node["time"]!),
        Fees = new((int)node["fees"]!["makerPpm"]!, (int)node["fees"]!["takerPpm"]!),
        Markets = [.. node["markets"]!.AsArray().Select(market => ReadMarket(market!))],
        Subaccounts = [.. node["subaccounts"]!.AsObject().Select(pair => ReadOpening(pair.Key, pair.Value!))],
        Limits = new()
        {
            EquityTiers = [.. (node["limits"]?["equityTiers"]?.AsArray() ?? []).Select(tier => new EquityTier(ReadInteger(tier!["netCollateral"]), (long)tier["limit"]!))],
            ShortTermRate = ReadRules(node["limits"]?["shortTermRate"]),
            StatefulRate = ReadRules(node["limits"]?["statefulRate"]),
        },
    };

    public static Order ReadOrder(JsonNode node) => new()
    {
        Id = ReadId(node),
        Side = Enum.Parse<OrderSide>((string)node["side"]!, ignoreCase: true),
        Size = new((ulong)node["quantums"]!),
        Price = new((ulong)node["subticks"]!),
        GoodTilBlock = ReadBlock(node),
        GoodTilBlockTime = ReadTime(node),
        ReduceOnly = (bool?)node["reduceOnly"] ?? false,
        Condition = Enum.Parse<ConditionType>((string?)node["condition"] ?? "none", ignoreCase: true),
        Trigger = new((ulong?)node["triggerSubticks"] ?? 0),
        Twap = node["twap"] is { } twap ? new((uint)twap["duration"]!, (uint)twap["interval"]!, (uint?)twap["priceTolerancePpm"] ?? 0) : null,
        TimeInForce = (string?)node["timeInForce"] switch
        {
            null => TimeInForce.None,
            "ioc" => TimeInForce.ImmediateOrCancel,
            var name => Enum.Parse<TimeInForce>(name, ignoreCase: true),
        },
    };

    public static Cancellation ReadCancel(JsonNode node, OrderId? labelled) => new(labelled ?? ReadId(node), ReadBlock(node), ReadTime(node));

    public static BatchCancellation ReadBatch(JsonNode node) => new(
        ReadSubaccount((string)node["subaccount"]!),
        [.. node["batches"]!.AsArray().Select(group => new CancelGroup(new((uint)group!["market"]!), [.. group["clientIds"]!.AsArray().GetValues<uint>()]))],
        ReadBlock(node));

    public static MarketId ReadMarketId(string key) => new(uint.Parse(key, CultureInfo.InvariantCulture));

    public static MarketStatus ReadStatus(JsonNode? node) => Enum.Parse<MarketStatus>((string?)node ?? "active", ignoreCase: true);

    private static RateRule[] ReadRules(JsonNode? node) => [.. (node?.AsArray() ?? []).Select(rule => new RateRule((long)rule!["blocks"]!, (long)rule["limit"]!))];

    private static OrderId ReadId(JsonNode node) => new(
        ReadSubaccount((string)node["subaccount"]!),
        (uint)node["clientId"]!,
        Enum.Parse<OrderKind>((string?)node["kind"] ?? "shortTerm", ignoreCase: true),
        new((uint)node["market"]!));

    private static BlockHeight ReadBlock(JsonNode node) => new((long?)node["goodTilBlock"] ?? 0);

    private static BlockTime ReadTime(JsonNode node) => new((long?)node["goodTilBlockTime"] ?? 0);

    private static SubaccountId ReadSubaccount(string text) =>
        new(text.Split('/')[0], uint.Parse(text.Split('/')[1], CultureInfo.InvariantCulture));

    private static ExactInt ReadInteger(JsonNode? node) => ExactInt.From(BigInteger.Parse(node?.ToJsonString() ?? "0", CultureInfo.InvariantCulture));

    private static GenesisSubaccount ReadOpening(string name, JsonNode node) => new(
        ReadSubaccount(name),
        ReadInteger(node["usdc"]),
        (node["positions"]?.AsObject() ?? []).ToDictionary(pair => ReadMarketId(pair.Key), pair => ReadInteger(pair.Value)));

    private static MarketSpec ReadMarket(JsonNode node) => new()
    {
        Id = new((uint)node["id"]!),
        AtomicResolution = (int)node["atomicResolution"]!,
        QuantumConversionExponent = (int)node["quantumConversionExponent"]!,
        Step = new((ulong)node["stepBaseQuantums"]!),
        Tick = new((ulong)node["subticksPerTick"]!),
        PriceExponent = (int)node["priceExponent"]!,
        InitialOraclePrice = (ulong)node["oraclePrice"]!,
        InitialMarginPpm = (int)node["initialMarginPpm"]!,
        MaintenanceFractionPpm = (int)node["maintenanceFractionPpm"]!,
        MinPriceChangePpm = (int)node["minPriceChangePpm"]!,
        InitialStatus = ReadStatus(node["status"]),
    };
}
