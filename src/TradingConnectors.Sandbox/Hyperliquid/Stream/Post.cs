using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>An info request or an action that came on a socket.</summary>
internal sealed record Post(ulong Id, string Type, JsonInput Payload)
{
    private bool IsInfo => Type == "info";

    public static Post Read(JsonInput message) => new(message["id"].Unsigned(), message["request"]["type"].OneOf("info", "action"), message["request"]["payload"]);

    public Answer Run(RequestHandler requests) => IsInfo ? requests.Info(Payload) : requests.Act(Payload);

    /// <summary>The data of the frame that answers it.</summary>
    public JsonObject Reply(Answer answer) => new() { ["id"] = Id, ["response"] = Response(answer) };

    private JsonObject Response(Answer answer) => answer.Status == StatusCodes.Status200OK
        ? new() { ["type"] = Type, ["payload"] = IsInfo ? new JsonObject { ["type"] = Payload["type"].Text(), ["data"] = answer.Body } : answer.Body }
        : new() { ["type"] = "error", ["payload"] = $"{answer.Status} {ReasonPhrases.GetReasonPhrase(answer.Status)}" };
}
