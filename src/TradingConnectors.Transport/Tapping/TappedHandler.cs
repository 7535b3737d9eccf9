using System.Diagnostics;

namespace TradingConnectors.Transport;

/// <summary>Shows each request and its answer to a tap. The inner handler must have buffered the answer.</summary>
internal sealed class TappedHandler(TrafficTap tap, HttpMessageHandler inner) : DelegatingHandler(inner)
{
    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        var body = request.Content is { } content ? await content.ReadAsByteArrayAsync(cancellationToken).ConfigureAwait(false) : [];
        var call = new HttpCall(request.Method, request.RequestUri!, body) { IsGrpc = request.Content?.Headers.ContentType?.MediaType == "application/grpc" };
        var start = Stopwatch.GetTimestamp();
        try
        {
            var response = await base.SendAsync(request, cancellationToken).ConfigureAwait(false);
            call = call with
            {
                Status = response.StatusCode,
                Response = await response.Content.ReadAsByteArrayAsync(CancellationToken.None).ConfigureAwait(false),
                GrpcStatus = Header(response, "grpc-status"),
                GrpcMessage = Header(response, "grpc-message") is { } message ? Uri.UnescapeDataString(message) : null,
            };
            return response;
        }
        catch (Exception exception)
        {
            call = call with { Failure = exception };
            throw;
        }
        finally
        {
            tap.Called(call with { Elapsed = Stopwatch.GetElapsedTime(start) });
        }
    }

    // gRPC sends its status after the body, or with the headers when there is no body.
    private static string? Header(HttpResponseMessage response, string name) =>
        response.TrailingHeaders.NonValidated.TryGetValues(name, out var values) || response.Headers.NonValidated.TryGetValues(name, out values) ? values.ToString() : null;
}
