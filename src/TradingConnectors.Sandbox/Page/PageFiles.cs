using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace TradingConnectors.Sandbox;

/// <summary>Serves the page at <c>/</c> and its files, which are resources of this assembly.</summary>
internal static class PageFiles
{
    private const string Prefix = "page/";

    // Trusted types with no policy allowed leave a script no way to turn text into markup.
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'";

    public static void Map(WebApplication host)
    {
        host.MapGet("/", context => ServeAsync(context, "index.html"));
        host.MapGet("/sandbox/page/{name}", context => ServeAsync(context, (string)context.Request.RouteValues["name"]!));
    }

    private static async Task ServeAsync(HttpContext context, string name)
    {
        using var file = typeof(PageFiles).Assembly.GetManifestResourceStream(Prefix + name);
        if (file is null)
        {
            await HttpAnswer.Text(StatusCodes.Status404NotFound, "The page has no such file.").WriteAsync(context).ConfigureAwait(false);
            return;
        }

        context.Response.ContentType = $"{TypeOf(name)}; charset=utf-8";
        context.Response.ContentLength = file.Length;
        context.Response.Headers.ContentSecurityPolicy = Policy;
        await file.CopyToAsync(context.Response.Body, context.RequestAborted).ConfigureAwait(false);
    }

    private static string TypeOf(string name) => Path.GetExtension(name) switch
    {
        ".html" => "text/html",
        ".css" => "text/css",
        ".svg" => "image/svg+xml",
        _ => "text/javascript",
    };
}
