using System.Text.Json;
using TradingConnectors.Dydx;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Transport;

namespace TradingConnectors.Cli;

/// <summary>Reads where a sandbox serves an exchange, and its first account.</summary>
internal static class SandboxInfo
{
    public static async Task<Func<CheckedExchange>> ReadAsync(Uri sandbox, string venue, CancellationToken cancellationToken)
    {
        using var api = new JsonApi(new Uri(sandbox, "/"));
        try
        {
            var info = (await api.GetAsync("sandbox/info", cancellationToken)).Field(venue);
            var account = info.Field("accounts").Rows().FirstOrDefault();
            if (venue == "dydx")
            {
                var dydx = new DydxOptions
                {
                    Network = DydxNetwork.Local,
                    GrpcUrl = Address(info, "grpcUrl"),
                    IndexerUrl = Address(info, "indexerUrl"),
                    IndexerWebSocketUrl = Address(info, "indexerWsUrl"),
                    Mnemonic = account.Field("mnemonic").Text(),
                };
                return () => Open(() => new CheckedDydx(dydx, isSandbox: true));
            }

            var hyperliquid = new HyperliquidOptions { Url = Address(info, "url"), WebSocketUrl = Address(info, "wsUrl"), PrivateKey = account.Field("privateKey").Text() };
            return () => Open(() => new CheckedHyperliquid(hyperliquid, isSandbox: true));
        }
        catch (JsonException)
        {
            throw new InvalidDataException($"The server at {sandbox.Authority} does not describe a sandbox with {venue} on it.");
        }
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
