using ExampleHost;
using HedgedMaker;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using TradingConnectors.Dydx;
using TradingConnectors.Hosting;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Sqlite;

var example = new ExampleOptions { Description = "Quotes on dYdX and hedges on Hyperliquid, by default on a sandbox of its own.", UsesBothVenues = true };
return await Session.RunAsync(args, example, (settings, exchanges) =>
{
    var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
    builder.Configuration.AddJsonFile("HedgedMaker.json").AddEnvironmentVariables("HEDGEDMAKER_").AddInMemoryCollection(exchanges);
    builder.Services.AddConnectors(builder.Configuration.GetSection("Connectors"))
        .AddVenue<DydxOptions>("Dydx", options => Simulation.OnPaperIfAsked(new DydxVenue(options), settings))
        .AddVenue<HyperliquidOptions>("Hyperliquid", options => Simulation.OnPaperIfAsked(new HyperliquidVenue(options), settings))
        .AddJournal<SqliteJournalOptions>("Sqlite", (path, options) => new SqliteJournal(path, options));
    builder.Services.AddStrategy(_ => new HedgedQuoting(settings.Pair), options =>
    {
        options.Connectors = ["maker", "hedge"];
        options.StopTimeout = TimeSpan.FromSeconds(90);
    });
    builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(95));
    return builder.Build();
});
