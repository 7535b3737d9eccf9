using TradingConnectors.Backtesting;
using TradingConnectors.Venues;

namespace ExampleHost;

/// <summary>The simulated exchange of <c>--backtest</c> and <c>--paper</c>.</summary>
internal static class Simulation
{
    /// <summary>The preset for a venue's name or for Tardis's, with the latency that the command line asks for.</summary>
    public static SimulatedVenueOptions OptionsFor(string? exchange, Settings settings)
    {
        var options = exchange switch
        {
            "hyperliquid" => SimulatedVenueOptions.Hyperliquid(),
            "dydx" or "dydx-v4" => SimulatedVenueOptions.Dydx(),
            _ => new SimulatedVenueOptions(),
        };
        options.EntryLatency = settings.Latency ?? options.EntryLatency;
        options.ResponseLatency = settings.Latency ?? options.ResponseLatency;
        return options;
    }

    /// <summary>With <c>--paper</c>, a venue that only takes its prices from this one. Otherwise this one.</summary>
    public static Venue OnPaperIfAsked(Venue live, Settings settings)
    {
        if (!settings.IsPaper)
        {
            return live;
        }

        var options = OptionsFor(live.Name, settings);
        options.Name = $"{live.Name}-paper";
        return PaperTrading.CreateVenue(live, options);
    }
}
