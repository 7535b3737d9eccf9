namespace TradingConnectors.Transport;

/// <summary>The HTTP settings for talking to an exchange.</summary>
internal static class ExchangeHttpHandler
{
    /// <summary>A handler that follows no redirect, so that a signed request goes to the given host or nowhere.</summary>
    public static SocketsHttpHandler For(Uri url) => new()
    {
        AllowAutoRedirect = false,
        UseCookies = false,
        UseProxy = !url.IsLoopback,

        // Exchanges move between addresses, and a pooled connection never asks DNS again.
        PooledConnectionLifetime = TimeSpan.FromMinutes(10),
    };
}
