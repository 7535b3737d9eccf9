using System.Text.Json;
using TradingConnectors;
using TradingConnectors.Dydx;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Venues;

namespace ExampleHost;

/// <summary>A venue on a running sandbox, as the first account that the sandbox describes.</summary>
internal static class SandboxVenues
{
    private const int MaxInfoBytes = 1 << 20;

    public static Task<Venue> OpenAsync(string venue, Uri sandbox, CancellationToken cancellationToken) => OpenAsync(venue, sandbox, AccountAccess.Trading, cancellationToken);

    public static Task<Venue> OpenAsync(string venue, Uri sandbox, AccountAccess access, CancellationToken cancellationToken) =>
        ReadAsync<Venue>(venue, sandbox, info => venue == "dydx" ? Dydx(info, access) : Hyperliquid(info, access), cancellationToken);

    /// <summary>Reads what the sandbox says about one of its venues.</summary>
    public static async Task<T> ReadAsync<T>(string venue, Uri sandbox, Func<JsonElement, T> read, CancellationToken cancellationToken)
    {
        var address = new Uri(sandbox, "/sandbox/info");
        using var http = new HttpClient { Timeout = TimeSpan.FromSeconds(15), MaxResponseContentBufferSize = MaxInfoBytes };
        try
        {
            var info = JsonElement.Parse(await http.GetStringAsync(address, cancellationToken)).GetProperty(venue);
            return read(info);
        }
        catch (Exception error) when (error is HttpRequestException or TaskCanceledException && !cancellationToken.IsCancellationRequested)
        {
            throw new ExampleException($"No sandbox answers at {address}: {error.Message}");
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or IndexOutOfRangeException or UriFormatException)
        {
            throw new ExampleException($"The answer from {address} does not describe a sandbox with a {(venue == "dydx" ? "dYdX" : "Hyperliquid")} account.");
        }
    }

    private static HyperliquidVenue Hyperliquid(JsonElement info, AccountAccess access) => new(new HyperliquidOptions
    {
        Access = access,
        Url = Address(info, "url"),
        WebSocketUrl = Address(info, "wsUrl"),
        PrivateKey = Secret(info, "privateKey", access),
    });

    private static DydxVenue Dydx(JsonElement info, AccountAccess access) => new(new DydxOptions
    {
        Access = access,
        Network = DydxNetwork.Local,
        GrpcUrl = Address(info, "grpcUrl"),
        IndexerUrl = Address(info, "indexerUrl"),
        IndexerWebSocketUrl = Address(info, "indexerWsUrl"),
        Mnemonic = Secret(info, "mnemonic", access),
    });

    /// <summary>The first account's secret, if it is to trade.</summary>
    public static string? Secret(JsonElement info, string key, AccountAccess access) =>
        access == AccountAccess.Trading ? info.GetProperty("accounts")[0].GetProperty(key).GetString() : null;

    // A missing address throws. It must never leave the venue's default, a real host, in place.
    public static Uri Address(JsonElement info, string key) => new(info.GetProperty(key).GetString() ?? "");
}
