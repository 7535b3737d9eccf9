using TradingConnectors;
using TradingConnectors.Backtesting;

namespace ExampleHost;

/// <summary>The one market that an example trades in a backtest, and its data.</summary>
internal sealed record BacktestData(MarketDataSource Source, MarketDescription Market)
{
    /// <summary>Stands for made-up data in place of a path, unless a file or folder has that name.</summary>
    public const string Synthetic = "synthetic";

    public string Pair => Market.TradingPair;

    /// <summary>Opens what <c>--backtest</c> names. The exchange is Tardis's name for the one whose files are wanted, or null for all.</summary>
    public static BacktestData Open(Settings settings, string? exchange)
    {
        var source = settings.Backtest is [Synthetic] && !Path.Exists(Synthetic) ? MakeUp(settings) : OpenFiles(settings, new MarketFileOptions { Exchange = exchange });
        return new BacktestData(source, source.DescribeMarkets()[0]);
    }

    /// <summary>The same for a venue, which gets all the data if the files have none of its own.</summary>
    public static BacktestData OpenFor(Settings settings, string venue)
    {
        try
        {
            return Open(settings, venue == "dydx" ? "dydx-v4" : venue);
        }
        catch (MarketDataException)
        {
            // A fault in the files themselves comes up again here.
            return Open(settings, exchange: null);
        }
    }

    /// <summary>The venue, with the fees and latency of the exchange of that name, or else of the exchange that the data comes from.</summary>
    public BacktestVenue ToVenue(Settings settings, string? venue, Action<ConnectorOptions> configure)
    {
        var exchange = Simulation.OptionsFor(venue ?? Market.Exchange, settings);
        return new BacktestVenue
        {
            Data = Source,
            Exchange = exchange,
            ConfigureConnector = options =>
            {
                configure(options);
                options.TradingPairs = [Pair];
            },
        };
    }

    private static SyntheticMarket MakeUp(Settings settings)
    {
        var usual = new SyntheticMarket();
        return new SyntheticMarket
        {
            Seed = settings.Seed ?? usual.Seed,
            TradingPair = settings.Pair.ToUpperInvariant(),
            Duration = settings.IsDurationGiven ? TimeSpan.FromSeconds(Math.Ceiling(settings.Duration.TotalSeconds)) : usual.Duration,
        };
    }

    // Only one market is read, so that the run does not cross the months between files of different times.
    private static MarketDataSource OpenFiles(Settings settings, MarketFileOptions options)
    {
        var all = MarketFiles.Open(settings.Backtest, options);
        var markets = all.DescribeMarkets().Where(market => market.HasBooks || market.HasTrades || market.CandleInterval is not null).ToList();
        var chosen = markets.Find(market => !settings.IsPairGiven || market.TradingPair.Equals(settings.Pair, StringComparison.OrdinalIgnoreCase));
        if (chosen is not null)
        {
            return all.DescribeMarkets().Count == 1 ? all : MarketFiles.Open(settings.Backtest, options with { TradingPairs = [chosen.TradingPair] });
        }

        // A plain file of candles does not say which market it holds.
        if (markets is [{ Exchange: null } only])
        {
            return MarketFiles.Open(settings.Backtest, options with { TradingPairs = [only.TradingPair], TradingPair = settings.Pair.ToUpperInvariant() });
        }

        throw new ExampleException(markets.Count == 0
            ? $"{all.Name} has no books, quotes, trades or candles to trade on."
            : $"{all.Name} has no {settings.Pair}: give --pair one of {string.Join(", ", markets.Take(10).Select(market => market.TradingPair))}.");
    }
}
