using System.Text.Json;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Local;
using TradingConnectors.Venues;

namespace ExampleHost;

/// <summary>The venue that the command line asks for, and the local exchange behind it if there is one.</summary>
internal sealed class VenueSource(Venue venue, LocalExchange? exchange = null, FastBlocks? blocks = null) : IAsyncDisposable
{
    public const string KeyVariable = "HYPERLIQUID_PRIVATE_KEY";

    private const string AccountVariable = "HYPERLIQUID_ACCOUNT_ADDRESS";
    private const int MaxInfoBytes = 1 << 20;

    public Venue Venue => venue;

    public static async Task<VenueSource> OpenAsync(Settings settings, CancellationToken cancellationToken)
    {
        if (!settings.IsLocal)
        {
            var account = settings.Sandbox is { } sandbox ? await FromSandboxAsync(sandbox, cancellationToken) : FromEnvironment(settings.IsMainnet);
            return new VenueSource(new HyperliquidVenue(account));
        }

        var options = new LocalExchangeOptions { ManualBlocks = settings.LocalSpeed > 1 };
        options.Seed = settings.Seed ?? options.Seed;
        var local = new LocalExchange(options);
        var blocks = options.ManualBlocks ? new FastBlocks(local, options.BlockInterval / settings.LocalSpeed) : null;
        return new VenueSource(local.Venue("example"), local, blocks);
    }

    public async ValueTask DisposeAsync()
    {
        await (blocks?.DisposeAsync() ?? ValueTask.CompletedTask);
        await (exchange?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    private static HyperliquidOptions FromEnvironment(bool isMainnet) => new()
    {
        Network = isMainnet ? HyperliquidNetwork.Mainnet : HyperliquidNetwork.Testnet,
        PrivateKey = Variable(KeyVariable) ?? throw new ExampleException($"Set {KeyVariable} to the key that signs, and {AccountVariable} too if it is an API wallet's."),
        AccountAddress = Variable(AccountVariable),
    };

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static async Task<HyperliquidOptions> FromSandboxAsync(Uri sandbox, CancellationToken cancellationToken)
    {
        var address = new Uri(sandbox, "/sandbox/info");
        using var http = new HttpClient { Timeout = TimeSpan.FromSeconds(15), MaxResponseContentBufferSize = MaxInfoBytes };
        try
        {
            var info = JsonElement.Parse(await http.GetStringAsync(address, cancellationToken)).GetProperty("hyperliquid");

            // A missing address throws here. It must never leave the venue's default, a real host, in place.
            return new HyperliquidOptions
            {
                Url = new Uri(info.GetProperty("url").GetString() ?? ""),
                WebSocketUrl = new Uri(info.GetProperty("wsUrl").GetString() ?? ""),
                PrivateKey = info.GetProperty("accounts")[0].GetProperty("privateKey").GetString(),
            };
        }
        catch (Exception error) when (error is HttpRequestException or TaskCanceledException && !cancellationToken.IsCancellationRequested)
        {
            throw new ExampleException($"No sandbox answers at {address}: {error.Message}");
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or IndexOutOfRangeException or UriFormatException)
        {
            throw new ExampleException($"The answer from {address} does not describe a sandbox with a Hyperliquid account.");
        }
    }
}
