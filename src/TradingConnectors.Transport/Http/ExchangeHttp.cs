namespace TradingConnectors.Transport;

/// <summary>The HTTP settings for talking to an exchange.</summary>
internal static class ExchangeHttp
{
    public const int MaxResponseBytes = 16 * 1024 * 1024;

    /// <summary>A handler that follows no redirect, so that a signed request goes to the given host or nowhere.</summary>
    public static SocketsHttpHandler HandlerFor(Uri url) => new()
    {
        AllowAutoRedirect = false,
        UseCookies = false,
        UseProxy = !url.IsLoopback,

        // Exchanges move between addresses, and a pooled connection never asks DNS again.
        PooledConnectionLifetime = TimeSpan.FromMinutes(10),

        // Over HTTP/2 every call shares one connection, so one that died silently would swallow them all.
        KeepAlivePingPolicy = HttpKeepAlivePingPolicy.WithActiveRequests,
        KeepAlivePingDelay = TimeSpan.FromSeconds(15),
        KeepAlivePingTimeout = TimeSpan.FromSeconds(10),
        EnableMultipleHttp2Connections = true,
    };

    /// <summary>
    /// A client for HTTP requests or unary gRPC calls, with no timeout but its caller's. After a request has been cancelled
    /// or has failed, the next one goes on a fresh connection.
    /// </summary>
    public static HttpClient ClientFor(Uri url, int maxResponseBytes = MaxResponseBytes)
    {
        HttpMessageHandler handler = new FreshConnectionHandler(() => HandlerFor(url), maxResponseBytes);
        if (TrafficTap.Current is { } tap)
        {
            handler = new TappedHandler(tap, handler);
        }

        return new HttpClient(handler) { BaseAddress = url, Timeout = Timeout.InfiniteTimeSpan };
    }

    /// <exception cref="HttpRequestException">The body is over the limit.</exception>
    public static async ValueTask<byte[]> ReadBodyAsync(HttpResponseMessage response, CancellationToken cancellationToken)
    {
        await response.Content.LoadIntoBufferAsync(MaxResponseBytes, cancellationToken).ConfigureAwait(false);
        return await response.Content.ReadAsByteArrayAsync(cancellationToken).ConfigureAwait(false);
    }
}
