using System.Text.Json.Nodes;
using TradingConnectors.Sandbox.Dydx;

namespace TradingConnectors.Sandbox;

/// <summary>Turns the bodies of the control routes into calls of the server's public controls, which judge the values.</summary>
internal static class ControlRequests
{
    private const string ExchangeKey = "exchange";
    private const string PairKey = "tradingPair";

    private enum Target
    {
        Both,
        Hyperliquid,
        Dydx,
    }

    public static IReadOnlyList<ControlRequest> All { get; } =
    [
        new("price", """{"tradingPair":"BTC-USD","price":"61000"}""", SetPrice),
        new("funding", """{"tradingPair":"BTC-USD","hourlyRate":"0.0001"}""", SetFundingRate),
        new("list", """{"tradingPair":"DOGE-USD","price":"0.2","sizeDecimals":0}""", ListMarket),
        new("delist", """{"tradingPair":"SOL-USD"}""", DelistMarket),
        new("dydx/indexer-lag", """{"milliseconds":32000}""", SetIndexerLag),
        new("dydx/node-lag", """{"blocks":12}""", SetNodeLag),
        new("dydx/geo-block", """{"blocked":true}""", SetGeoBlocked),
        new("hyperliquid/position-stop", """{"address":"0x…","tradingPair":"ETH-USD","triggerPrice":"2800"}""", PlacePositionStop),
        new("hyperliquid/trailing-stop", """{"address":"0x…","tradingPair":"ETH-USD","retracement":"0.02"}""", PlaceTrailingStop),
        new("hyperliquid/twap", """{"address":"0x…","tradingPair":"ETH-USD","amount":"1","minutes":30,"triggerPrice":"3100"}""", PlaceTwap),
    ];

    // Released clients may send this route keys that it does not know, so it ignores them.
    private static JsonObject SetPrice(SandboxServer sandbox, ControlBody body)
    {
        Action<string, decimal> setPrice = TargetOf(body) switch
        {
            Target.Hyperliquid => sandbox.Hyperliquid.SetPrice,
            Target.Dydx => sandbox.Dydx.SetPrice,
            _ => sandbox.SetPrice,
        };
        setPrice(body.Text(PairKey), body.Number("price"));
        return [];
    }

    private static JsonObject SetFundingRate(SandboxServer sandbox, ControlBody body)
    {
        body.AllowOnly(PairKey, "hourlyRate", ExchangeKey);
        var (pair, rate) = (body.Text(PairKey), body.NumberOrNull("hourlyRate"));
        return Apply(TargetOf(body, sandbox, pair), () => sandbox.Hyperliquid.SetFundingRate(pair, rate), () => sandbox.Dydx.SetFundingRate(pair, rate));
    }

    private static JsonObject ListMarket(SandboxServer sandbox, ControlBody body)
    {
        body.AllowOnly(PairKey, "price", "sizeDecimals", "maxLeverage", "collateral", "isolatedOnly", ExchangeKey);
        var usual = new SandboxMarket { TradingPair = body.Text(PairKey), Price = body.Number("price") };
        var market = usual with
        {
            SizeDecimals = body.OptionalInteger("sizeDecimals") ?? usual.SizeDecimals,
            MaxLeverage = body.OptionalInteger("maxLeverage") ?? usual.MaxLeverage,
            Collateral = body.OptionalText("collateral") ?? usual.Collateral,
            IsolatedOnly = body.OptionalFlag("isolatedOnly") ?? usual.IsolatedOnly,
        };
        var target = TargetOf(body);
        var isForHyperliquidAlone = target == Target.Both && !ChainMarkets.CanList(market);
        return Apply(isForHyperliquidAlone ? Target.Hyperliquid : target, () => sandbox.Hyperliquid.ListMarket(market), () => sandbox.Dydx.ListMarket(market));
    }

    private static JsonObject DelistMarket(SandboxServer sandbox, ControlBody body)
    {
        body.AllowOnly(PairKey, ExchangeKey);
        var pair = body.Text(PairKey);
        return Apply(TargetOf(body, sandbox, pair), () => sandbox.Hyperliquid.DelistMarket(pair), () => sandbox.Dydx.DelistMarket(pair));
    }

    private static JsonObject SetIndexerLag(SandboxServer sandbox, ControlBody body)
    {
        body.AllowOnly("milliseconds");
        sandbox.Dydx.SetIndexerLag(TimeSpan.FromMilliseconds(body.Integer("milliseconds")));
        return [];
    }

    private static JsonObject SetNodeLag(SandboxServer sandbox, ControlBody body)
    {
        body.AllowOnly("blocks");
        sandbox.Dydx.SetNodeLag(body.Integer("blocks"));
        return [];
    }

    private static JsonObject SetGeoBlocked(SandboxServer sandbox, ControlBody body)
    {
        body.AllowOnly("blocked");
        sandbox.Dydx.SetGeoBlocked(body.Flag("blocked"));
        return [];
    }

    private static JsonObject PlacePositionStop(SandboxServer sandbox, ControlBody body)
    {
        body.AllowOnly("address", PairKey, "triggerPrice");
        return new() { ["id"] = sandbox.Hyperliquid.PlacePositionStop(body.Text("address"), body.Text(PairKey), body.Number("triggerPrice")) };
    }

    private static JsonObject PlaceTrailingStop(SandboxServer sandbox, ControlBody body)
    {
        body.AllowOnly("address", PairKey, "retracement", "activationPrice");
        var id = sandbox.Hyperliquid.PlaceTrailingStop(body.Text("address"), body.Text(PairKey), body.Number("retracement"), body.OptionalNumber("activationPrice"));
        return new() { ["id"] = id };
    }

    private static JsonObject PlaceTwap(SandboxServer sandbox, ControlBody body)
    {
        body.AllowOnly("address", PairKey, "amount", "minutes", "triggerPrice", "stopPrice");
        var duration = TimeSpan.FromMinutes(body.Integer("minutes"));
        var id = sandbox.Hyperliquid.PlaceTwap(
            body.Text("address"), body.Text(PairKey), body.Number("amount"), duration, body.OptionalNumber("triggerPrice"), body.OptionalNumber("stopPrice"));
        return new() { ["id"] = id };
    }

    private static Target TargetOf(ControlBody body) => body.OptionalText(ExchangeKey)?.ToLowerInvariant() switch
    {
        null => Target.Both,
        "hyperliquid" => Target.Hyperliquid,
        "dydx" => Target.Dydx,
        var other => throw new FormatException($"There is no exchange \"{Echo.Of(other)}\". The choices are hyperliquid and dydx."),
    };

    /// <summary>The exchange that the body names, or else those that list the pair.</summary>
    private static Target TargetOf(ControlBody body, SandboxServer sandbox, string pair) => (TargetOf(body), sandbox.ListingsOf(pair)) switch
    {
        (Target.Both, (OnHyperliquid: _, OnDydx: false)) => Target.Hyperliquid,
        (Target.Both, (OnHyperliquid: false, OnDydx: true)) => Target.Dydx,
        (var target, _) => target,
    };

    private static JsonObject Apply(Target target, Action onHyperliquid, Action onDydx)
    {
        if (target != Target.Dydx)
        {
            onHyperliquid();
        }

        try
        {
            if (target != Target.Hyperliquid)
            {
                onDydx();
            }
        }
        catch (ArgumentException refusal) when (target == Target.Both)
        {
            throw new ArgumentException($"Hyperliquid made the change, but dYdX refused it. {refusal.Message}", refusal);
        }

        return [];
    }
}

/// <summary>A POST under <c>/sandbox</c>: its path there, an example of its body, and what it does and answers.</summary>
internal sealed record ControlRequest(string Path, string Example, Func<SandboxServer, ControlBody, JsonObject> Run);
