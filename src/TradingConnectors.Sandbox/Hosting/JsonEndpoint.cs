using Microsoft.AspNetCore.Http;

namespace TradingConnectors.Sandbox;

/// <summary>Serves a POST whose body is JSON, and answers for itself when the body is not.</summary>
internal static class JsonEndpoint
{
    public static Task ServeAsync(HttpContext context, Func<JsonInput, HttpAnswer> handle) => ServeAsync(context, body => Task.FromResult(handle(body)));

    public static async Task ServeAsync(HttpContext context, Func<JsonInput, Task<HttpAnswer>> handle)
    {
        var answer = await AnswerAsync(context.Request, handle).ConfigureAwait(false);
        await answer.WriteAsync(context).ConfigureAwait(false);
    }

    private static async Task<HttpAnswer> AnswerAsync(HttpRequest request, Func<JsonInput, Task<HttpAnswer>> handle)
    {
        if (!request.HasJsonContentType())
        {
            return HttpAnswer.Text(StatusCodes.Status415UnsupportedMediaType, "Expected request with `Content-Type: application/json`");
        }

        using var body = new MemoryStream();
        try
        {
            await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted).ConfigureAwait(false);
        }
        catch (BadHttpRequestException exception)
        {
            return HttpAnswer.Text(exception.StatusCode, exception.Message);
        }

        return JsonInput.TryParse(body.ToArray()) is { } input
            ? await handle(input).ConfigureAwait(false)
            : HttpAnswer.Text(StatusCodes.Status400BadRequest, "Failed to parse the request body as JSON");
    }
}
