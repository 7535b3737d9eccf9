using TradingConnectors.Local;
using TradingConnectors.Venues;

namespace ExampleHost;

/// <summary>The venue that the command line asks for, and the local exchange behind it if there is one.</summary>
internal sealed class VenueSource(Venue venue, LocalExchange? exchange = null, FastBlocks? blocks = null) : IAsyncDisposable
{
    public Venue Venue => venue;

    public static async Task<VenueSource> OpenAsync(Settings settings, CancellationToken cancellationToken)
    {
        if (settings.Sandbox is { } sandbox)
        {
            return new VenueSource(await SandboxVenues.OpenAsync(settings.Venue, sandbox, settings.Access, cancellationToken));
        }

        if (settings.Venue != "local")
        {
            return new VenueSource(EnvironmentVenues.Open(settings.Venue, settings.IsMainnet, settings.Access));
        }

        var options = new LocalExchangeOptions { ManualBlocks = settings.LocalSpeed > 1 };
        options.Seed = settings.Seed ?? options.Seed;
        var local = new LocalExchange(options);
        var blocks = options.ManualBlocks ? new FastBlocks(local, options.BlockInterval / settings.LocalSpeed) : null;
        return new VenueSource(settings.IsPaper ? local.MarketDataVenue() : local.Venue("example"), local, blocks);
    }

    public async ValueTask DisposeAsync()
    {
        await (blocks?.DisposeAsync() ?? ValueTask.CompletedTask);
        await (exchange?.DisposeAsync() ?? ValueTask.CompletedTask);
    }
}
