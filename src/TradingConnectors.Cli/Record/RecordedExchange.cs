using TradingConnectors.Dydx;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Local;
using TradingConnectors.Venues;

namespace TradingConnectors.Cli;

/// <summary>The venue to record. On a network it has no key, so it cannot trade.</summary>
internal sealed class RecordedExchange(Venue venue, LocalExchange? local) : IAsyncDisposable
{
    private static readonly TimeSpan SandboxTimeout = TimeSpan.FromSeconds(30);

    public Venue Venue => venue;

    public static async Task<RecordedExchange> OpenAsync(RecordSettings settings, RecordHost host, CancellationToken stopping)
    {
        if (settings.Source.Venue == "local")
        {
            var exchange = new LocalExchange();
            return new RecordedExchange(exchange.Venue("record"), exchange);
        }

        try
        {
            return new RecordedExchange(await OpenRemoteAsync(settings, host, stopping), local: null);
        }
        catch (ArgumentException refusal)
        {
            throw new CommandException($"The venue cannot be set up: {refusal.Message}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await venue.DisposeAsync();
        if (local is not null)
        {
            await local.DisposeAsync();
        }
    }

    private static async Task<Venue> OpenRemoteAsync(RecordSettings settings, RecordHost host, CancellationToken stopping)
    {
        var isDydx = settings.Source.Venue == "dydx";
        if (settings.Source.Sandbox is not { } url)
        {
            var environment = new EnvironmentOptions(host.Variable, settings.Source.IsMainnet);
            return isDydx ? Open(environment.DydxServers()) : Open(environment.HyperliquidServers(), settings.Pairs);
        }

        try
        {
            var reading = SandboxInfo.ReadAsync(url, settings.Source.Venue, info => isDydx ? Open(SandboxInfo.DydxAt(info)) : (Venue)Open(SandboxInfo.HyperliquidAt(info), settings.Pairs), stopping);
            return await reading.WaitAsync(SandboxTimeout, stopping);
        }
        catch (Exception fault) when (fault is HttpRequestException or InvalidDataException or TimeoutException)
        {
            throw new CommandException($"No sandbox answers at {url.Authority}; start one with tconn sandbox. {fault.Message}");
        }
    }

    private static DydxVenue Open(DydxOptions options)
    {
        options.Access = AccountAccess.MarketDataOnly;
        return new DydxVenue(options);
    }

    private static HyperliquidVenue Open(HyperliquidOptions options, IReadOnlyList<string> pairs)
    {
        options.Access = AccountAccess.MarketDataOnly;

        // A builder's market is written like xyz:TSLA-USD, and is listed only if its dex is asked for.
        options.BuilderDexes = [.. pairs.Where(pair => pair.Contains(':', StringComparison.Ordinal)).Select(pair => pair.Split(':')[0].ToLowerInvariant()).Distinct()];
        return new HyperliquidVenue(options);
    }
}
