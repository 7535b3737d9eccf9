using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace TradingConnectors.Sandbox;

/// <summary>A complete response, made before anything is written.</summary>
internal sealed record HttpAnswer(int Status, string ContentType, string Body)
{
    private const string JsonType = "application/json";

    public static HttpAnswer Json(string body) => new(StatusCodes.Status200OK, JsonType, body);

    public static HttpAnswer Json(int status, JsonNode? body) => new(status, JsonType, body.ToText());

    public static HttpAnswer Text(int status, string body) => new(status, "text/plain; charset=utf-8", body);

    public Task WriteAsync(HttpContext context)
    {
        var bytes = Encoding.UTF8.GetBytes(Body);
        context.Response.StatusCode = Status;
        context.Response.ContentType = ContentType;
        context.Response.ContentLength = bytes.Length;
        return context.Response.Body.WriteAsync(bytes).AsTask();
    }
}
