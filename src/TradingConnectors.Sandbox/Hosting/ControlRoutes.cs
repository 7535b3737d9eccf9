using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace TradingConnectors.Sandbox;

/// <summary>The page and the routes under <c>/sandbox</c>, which belong to no exchange and meet no fault.</summary>
internal static class ControlRoutes
{
    /// <summary>Adds the routes. They wait for the server, which exists only once the port is known.</summary>
    public static void Map(WebApplication host, Task<SandboxServer> server, FaultSwitches faults)
    {
        host.Use(GuardAsync);
        PageFiles.Map(host);
        host.MapGet("/sandbox/info", async context =>
        {
            var sandbox = await server.ConfigureAwait(false);
            await HttpAnswer.Json(sandbox.InfoJson).WriteAsync(context).ConfigureAwait(false);
        });
        host.MapGet("/sandbox/faults", context => HttpAnswer.Json(StatusCodes.Status200OK, faults.Describe()).WriteAsync(context));
        host.MapPost("/sandbox/faults", context => JsonEndpoint.ServeAsync(context, faults.Change));
        foreach (var request in ControlRequests.All)
        {
            host.MapPost($"/sandbox/{request.Path}", async context =>
            {
                var sandbox = await server.ConfigureAwait(false);
                await JsonEndpoint.ServeAsync(context, body => Answer(request, sandbox, body)).ConfigureAwait(false);
            });
        }
    }

    /// <summary>Adds the route from which the page reads an exchange. The function is given the pair that is asked for.</summary>
    public static void MapView(WebApplication host, string venue, Func<string?, JsonObject> show) =>
        host.MapGet($"/sandbox/view/{venue}", context => HttpAnswer.Json(StatusCodes.Status200OK, show(context.Request.Query["pair"])).WriteAsync(context));

    private static Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        // A POST to the root is dYdX's RPC.
        var request = context.Request;
        if (!request.Path.StartsWithSegments("/sandbox", StringComparison.OrdinalIgnoreCase) && !(request.Path == "/" && HttpMethods.IsGet(request.Method)))
        {
            return next(context);
        }

        context.Response.Headers.CacheControl = "no-store";
        context.Response.Headers.XContentTypeOptions = "nosniff";
        return IsOwn(request)
            ? next(context)
            : HttpAnswer.Text(StatusCodes.Status403Forbidden, "The sandbox's control routes accept no foreign Origin or Host.").WriteAsync(context);
    }

    // A page on another site sends its own Origin; one that has pointed its own name at 127.0.0.1 sends that name as Host.
    private static bool IsOwn(HttpRequest request) =>
        request.Host.Host.ToLowerInvariant() is "127.0.0.1" or "localhost" or "[::1]"
        && request.Headers.Origin.All(origin => string.Equals(origin, $"http://{request.Host.Value}", StringComparison.OrdinalIgnoreCase));

    private static HttpAnswer Answer(ControlRequest request, SandboxServer sandbox, JsonInput body)
    {
        try
        {
            return HttpAnswer.Json(StatusCodes.Status200OK, request.Run(sandbox, new(body)));
        }
        catch (FormatException malformed)
        {
            return HttpAnswer.Text(StatusCodes.Status400BadRequest, $"{malformed.Message} The body must look like {request.Example}.");
        }
        catch (ArgumentException badValue)
        {
            return HttpAnswer.Text(StatusCodes.Status400BadRequest, badValue.Message);
        }
        catch (InvalidOperationException refusal)
        {
            return HttpAnswer.Text(StatusCodes.Status409Conflict, refusal.Message);
        }
    }
}
