using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>A node's CometBFT JSON-RPC. Errors too are sent with status 200, or clients would lose their text.</summary>
internal sealed class CometEndpoint(Network network, FaultyGateway gateway, MinuteBudget calls)
{
    private readonly CometMethods _methods = new(network.Node, network.Tables, network.Faults);

    public void Map(WebApplication host) => host.MapPost("/", ServeAsync);

    private static JsonObject Reply(JsonNode? id, string outcome, JsonObject value) => new() { ["jsonrpc"] = "2.0", ["id"] = id, [outcome] = value };

    private static JsonObject Failure(JsonNode? id, int code, string message, string? data = null) =>
        Reply(id, "error", new JsonObject { ["code"] = code, ["message"] = message }.With("data", data));

    private Task ServeAsync(HttpContext context) => JsonEndpoint.ServeAsync(
        context,
        call => gateway.CarryAsync(context, () => AnswerWithinLimit(call), FaultyGateway.PlainAnswer));

    private HttpAnswer AnswerWithinLimit(JsonInput call) =>
        network.Run(() => calls.TrySpend(1, network.Now)) ? HttpAnswer.Json(StatusCodes.Status200OK, Answer(call)) : FaultyGateway.PlainAnswer(Delivery.TooManyRequests);

    private JsonObject Answer(JsonInput call)
    {
        if (call.Kind != JsonValueKind.Object
            || call.Optional("id") is not { Kind: JsonValueKind.Number or JsonValueKind.String } given
            || call.Optional("method") is not { Kind: JsonValueKind.String } method)
        {
            return Failure(-1, -32600, "Invalid Request", "a call is one object with an id and a method");
        }

        var id = JsonValue.Create(given.Element);
        try
        {
            return network.AskNode(() => _methods.Call(method.Text(), call)) is { } result ? Reply(id, "result", result) : Failure(id, -32601, "Method not found");
        }
        catch (Exception exception) when (exception is MalformedRequestException or FormatException)
        {
            return Failure(id, -32602, "Invalid params");
        }
        catch (CometException exception)
        {
            return Failure(id, -32603, "Internal error", exception.Message);
        }
    }
}

/// <summary>A call that was understood, and failed.</summary>
internal sealed class CometException(string message) : Exception(message);
