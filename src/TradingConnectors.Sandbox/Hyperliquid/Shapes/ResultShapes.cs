using System.Diagnostics;
using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The JSON of the answers to actions.</summary>
internal static class ResultShapes
{
    public static JsonObject Of(ActionResult result) => result switch
    {
        ActionResult.Refused refused => new() { ["status"] = "err", ["response"] = refused.Text },
        ActionResult.Done => Ok("default", null),
        ActionResult.Orders orders => Ok("order", new() { ["statuses"] = orders.Placements.ToJsonArray(Of) }),
        ActionResult.Cancels cancels => Ok("cancel", new() { ["statuses"] = cancels.Errors.ToJsonArray(SuccessUnless) }),
        ActionResult.TwapStarted { Error: { } error } => Ok("twapOrder", new() { ["status"] = Error(error) }),
        ActionResult.TwapStarted twap => Ok("twapOrder", new() { ["status"] = new JsonObject { ["running"] = new JsonObject { ["twapId"] = twap.Id } } }),
        ActionResult.TwapCancelled twap => Ok("twapCancel", new() { ["status"] = SuccessUnless(twap.Error) }),
        _ => throw new UnreachableException(),
    };

    private static JsonObject Ok(string type, JsonObject? data) => new() { ["status"] = "ok", ["response"] = new JsonObject { ["type"] = type }.With("data", data) };

    private static JsonNode SuccessUnless(string? error) => error is null ? "success" : Error(error);

    private static JsonObject Error(string text) => new() { ["error"] = text };

    private static JsonNode Of(Placement placement) => placement switch
    {
        Placement.Resting { Order: var order } => new JsonObject { ["resting"] = WithIds([], order) },
        Placement.Filled { Order: var order } => new JsonObject
        {
            ["filled"] = WithIds(new() { ["totalSz"] = order.Executed.ToWire(), ["avgPx"] = (order.ExecutedValue / order.Executed).ToWire() }, order),
        },
        Placement.WaitingForFill => "waitingForFill",
        Placement.WaitingForTrigger => "waitingForTrigger",
        Placement.Failed failed => Error(failed.Text),
        _ => throw new UnreachableException(),
    };

    private static JsonObject WithIds(JsonObject shape, Order order) => shape.With("oid", order.Id).With("cloid", order.Terms.Cloid);
}
