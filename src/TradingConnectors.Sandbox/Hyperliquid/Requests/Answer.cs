using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The answer to a request, over HTTP or as a post on a socket.</summary>
internal sealed record Answer(int Status, JsonNode? Body)
{
    public static Answer Malformed { get; } = new(StatusCodes.Status422UnprocessableEntity, null);

    public static Answer TooManyRequests { get; } = new(StatusCodes.Status429TooManyRequests, null);

    /// <summary>What the exchange says of a coin or dex that it does not have.</summary>
    public static Answer UnknownName { get; } = new(StatusCodes.Status500InternalServerError, null);

    public static Answer Ok(JsonNode? body) => new(StatusCodes.Status200OK, body);

    public HttpAnswer ToHttp() => this == Malformed
        ? HttpAnswer.Text(Status, "Failed to deserialize the JSON body into the target type")
        : HttpAnswer.Json(Status, Body);
}
