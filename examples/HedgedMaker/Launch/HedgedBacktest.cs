using ExampleHost;
using Microsoft.Extensions.Configuration;
using TradingConnectors.Backtesting;

namespace HedgedMaker;

/// <summary>Runs the strategy on two simulated exchanges, with the limits that it has live. It needs no host.</summary>
internal static class HedgedBacktest
{
    public static Task RunAsync(Settings settings, CancellationToken stop)
    {
        var maker = BacktestData.OpenFor(settings, "dydx");
        var hedge = BacktestData.OpenFor(settings with { Pair = maker.Pair, IsPairGiven = true }, "hyperliquid");
        CommandLine.Require(!maker.Market.Rule.IsSpot, $"{maker.Pair} is a spot market, and this example needs a perpetual, such as BTC-USD.");
        var configuration = new ConfigurationBuilder().SetBasePath(AppContext.BaseDirectory).AddJsonFile("HedgedMaker.json").AddEnvironmentVariables("HEDGEDMAKER_").Build();
        var backtest = new Backtest
        {
            Venues = [VenueOf("maker", maker, "dydx"), VenueOf("hedge", hedge, "hyperliquid")],
            StopTimeout = TimeSpan.FromSeconds(90),
        };
        return BacktestCommand.RunAsync(settings, backtest, prepared => prepared.RunAsync(new HedgedQuoting(maker.Pair), stop), stop);

        BacktestVenue VenueOf(string name, BacktestData data, string venue) => data.ToVenue(settings, venue, options =>
        {
            configuration.GetSection($"Connectors:{name}").Bind(options);
            options.Name = name;

            // A backtest has no journal and no restart.
            options.Risk.KeepModeAcrossRestarts = false;

            // The connector refuses a limit for a pair that its venue does not have.
            options.Risk.PairLimits = [.. options.Risk.PairLimits.Where(limit => limit.TradingPair.Equals(data.Pair, StringComparison.OrdinalIgnoreCase))];
        });
    }
}
