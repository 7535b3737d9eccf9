using System.Text.Json;
using TradingConnectors.Dydx;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Transport;

namespace TradingConnectors.Cli;

/// <summary>Reads where a sandbox serves an exchange, and its first account.</summary>
internal static class SandboxInfo
{
    public static Task<Func<CheckedExchange>> ReadAsync(Uri sandbox, string venue, CancellationToken cancellationToken) =>
        ReadAsync(sandbox, venue, info => AsFirstAccount(info, venue), cancellationToken);

    /// <summary>Reads the part of the description that is about one exchange, and makes something of it.</summary>
    public static async Task<T> ReadAsync<T>(Uri sandbox, string venue, Func<JsonElement, T> use, CancellationToken cancellationToken)
    {
        using var api = new JsonApi(new Uri(sandbox, "/"));
        try
        {
            return use((await api.GetAsync("sandbox/info", cancellationToken)).Field(venue));
        }
        catch (JsonException)
        {
            throw new InvalidDataException($"The server at {sandbox.Authority} does not describe a sandbox with {venue} on it.");
        }
    }

    public static DydxOptions DydxAt(JsonElement info) => new()
    {
        Network = DydxNetwork.Local,
        GrpcUrl = Address(info, "grpcUrl"),
        IndexerUrl = Address(info, "indexerUrl"),
        IndexerWebSocketUrl = Address(info, "indexerWsUrl"),
    };

    public static HyperliquidOptions HyperliquidAt(JsonElement info) => new() { Url = Address(info, "url"), WebSocketUrl = Address(info, "wsUrl") };

    private static Func<CheckedExchange> AsFirstAccount(JsonElement info, string venue)
    {
        var account = info.Field("accounts").Rows().FirstOrDefault();
        if (venue == "dydx")
        {
            var dydx = DydxAt(info);
            dydx.Mnemonic = account.Field("mnemonic").Text();
            return () => Open(() => new CheckedDydx(dydx, isSandbox: true));
        }

        var hyperliquid = HyperliquidAt(info);
        hyperliquid.PrivateKey = account.Field("privateKey").Text();
        return () => Open(() => new CheckedHyperliquid(hyperliquid, isSandbox: true));
    }

    // A missing address must never leave the venue's default, a real host, in place.
    private static Uri Address(JsonElement info, string name) => Uri.TryCreate(info.Field(name).Text(), UriKind.Absolute, out var url) ? url : throw new JsonException();

    private static CheckedExchange Open(Func<CheckedExchange> open)
    {
        try
        {
            return open();
        }
        catch (ArgumentException refusal)
        {
            throw new CommandException($"The sandbox's description cannot be used: {refusal.Message}");
        }
    }
}
