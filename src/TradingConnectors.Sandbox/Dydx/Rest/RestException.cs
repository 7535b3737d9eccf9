using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>A request that the indexer answers with an error.</summary>
internal sealed class RestException(int status, string message, string? parameter = null) : Exception(message)
{
    private string? Code { get; init; }

    public static RestException GeoBlocked() => new(StatusCodes.Status403Forbidden, "This account's data is not served to the country that the request came from.") { Code = "GEOBLOCKED" };

    public static RestException NotFound(string message) => new(StatusCodes.Status404NotFound, message);

    public static RestException Invalid(string parameter, string rule) => new(StatusCodes.Status400BadRequest, $"{parameter} must be {rule}", parameter);

    public HttpAnswer ToAnswer() =>
        HttpAnswer.Json(status, new JsonObject { ["errors"] = new JsonArray(new JsonObject { ["msg"] = Message }.With("param", parameter).With("code", Code)) });
}
