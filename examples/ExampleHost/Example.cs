using System.Globalization;
using TradingConnectors;
using TradingConnectors.Backtesting;
using TradingConnectors.Sqlite;

namespace ExampleHost;

/// <summary>What every example shares: its command line, its venue, its display and a clean stop.</summary>
public static class Example
{
    /// <summary>How long a strategy may take to wind down before the connector is stopped under it.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan GraceToProtect = TimeSpan.FromMinutes(1);

    private delegate Task Trading(Connector connector, string pair, Display display, CancellationToken stop);

    private delegate Task<BacktestResult> Replaying(Backtest backtest, string pair, CancellationToken abandon);

    /// <summary>Runs a strategy until it is done, its time is up or Ctrl+C is pressed, and returns the exit code.</summary>
    /// <param name="args">The command line.</param>
    /// <param name="options">What is particular to the example.</param>
    /// <param name="create">Makes the strategy for a pair, which is in the venue's spelling.</param>
    public static Task<int> RunAsync(string[] args, ExampleOptions options, Func<string, Strategy> create) => RunAsync(
        args,
        options,
        (connector, pair, display, stop) => StrategyRun.RunAsync(create(pair), connector, options.PrintsStatus ? display.Say : display.ShowStatus, stop),
        (backtest, pair, abandon) => backtest.RunAsync(create(pair), abandon),
        savesItsPlace: true);

    /// <summary>Runs a routine in the same way.</summary>
    public static Task<int> RunAsync(string[] args, ExampleOptions options, Routine routine) => RunAsync(
        args,
        options,
        (connector, pair, display, stop) => routine(connector, pair, display.Say, stop),
        (backtest, pair, abandon) => backtest.RunAsync(session => routine(session.Connector, pair, _ => { }, session.Stopping), abandon),
        savesItsPlace: false);

    private static async Task<int> RunAsync(string[] args, ExampleOptions options, Trading trade, Replaying backtest, bool savesItsPlace)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        using var signals = new StopSignals();
        try
        {
            if (CommandLine.Parse(args, options) is not { } settings)
            {
                return 0;
            }

            if (settings.Backtest.Count > 0)
            {
                await BacktestAsync(settings, options, backtest, signals.Stop);
                return 0;
            }

            // A strategy's journal says which candles it has handled. Those of a fast exchange would lie in the next run's future.
            settings = savesItsPlace && settings.Journal is not null ? settings with { LocalSpeed = 1 } : settings;
            await using var source = await VenueSource.OpenAsync(settings, signals.Stop);
            await using var connector = new Connector(Simulation.OnPaperIfAsked(source.Venue, settings), OptionsFor(settings));
            var left = await TradeAsync(connector, settings, options, trade, signals.Stop, signals.GiveUp);
            return left.Count == 0
                ? 0
                : Fail($"These orders may still be live on the exchange: {string.Join(", ", left.Select(order => order.ExchangeOrderId?.ToString() ?? order.ClientOrderId.ToString()))}.");
        }
        catch (OperationCanceledException) when (signals.Stop.IsCancellationRequested)
        {
            return Fail("Interrupted before trading began.");
        }
        catch (Exception error)
        {
            return Fail(error.Message);
        }
    }

    private static async Task BacktestAsync(Settings settings, ExampleOptions options, Replaying run, CancellationToken stop)
    {
        var venue = settings.Venue == "local" ? null : settings.Venue;
        var data = venue is null ? BacktestData.Open(settings, exchange: null) : BacktestData.OpenFor(settings, venue);
        CheckMarket(data.Market.Rule, options);
        var backtest = new Backtest { Venues = [data.ToVenue(settings, venue, connector => connector.KeepProtectiveOrdersOnStop = true)] };
        await BacktestCommand.RunAsync(settings, backtest, prepared => run(prepared, data.Pair, stop), stop);
    }

    private static void CheckMarket(TradingRule? rule, ExampleOptions options)
    {
        if (options.NeedsPerpetual && rule is { IsSpot: true })
        {
            throw new ExampleException($"{rule.TradingPair} is a spot market, and this example needs a perpetual, such as BTC-USD.");
        }
    }

    // Both are off by default, and a live account wants both: its stops outlast the program, and a halt outlasts a restart.
    private static ConnectorOptions OptionsFor(Settings settings) => new()
    {
        TradingPairs = [settings.Pair],
        Journal = settings.Journal is { } path ? new SqliteJournal(path) : null,
        KeepProtectiveOrdersOnStop = true,
        Risk = { KeepModeAcrossRestarts = settings.Journal is not null },
    };

    private static async Task<IReadOnlyList<InFlightOrder>> TradeAsync(
        Connector connector, Settings settings, ExampleOptions options, Trading trade, CancellationToken stop, CancellationToken giveUp)
    {
        await using var events = connector.Subscribe();
        await connector.StartAsync(stop);
        var rule = connector.GetTradingRule(settings.Pair);
        var pair = rule?.TradingPair ?? settings.Pair;
        CheckMarket(rule, options);

        var display = new Display(connector, pair, settings.Json);
        var showing = display.ShowAsync(events);

        using var timeUp = CancellationTokenSource.CreateLinkedTokenSource(stop);
        timeUp.CancelAfter(settings.Duration);
        var trading = Task.Run(() => trade(connector, pair, display, timeUp.Token), CancellationToken.None);

        // A display that has failed stops the strategy too: nobody should trade blind.
        await Task.WhenAny(trading, showing);
        await timeUp.CancelAsync();
        var windingDown = options.MustWindDown ? trading.WaitAsync(GraceToProtect, CancellationToken.None) : trading.WaitAsync(Grace, giveUp);
        await windingDown.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var isCutShort = options.MustWindDown && !trading.IsCompleted;
        var left = (await connector.StopAsync(giveUp)).Where(order => !IsKeptOnPurpose(order)).ToList();
        await Task.WhenAll(isCutShort ? Task.CompletedTask : trading, showing).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (showing.IsCompletedSuccessfully)
        {
            display.ShowSummary();
        }

        if (isCutShort)
        {
            throw new ExampleException($"The exchange did not answer within a minute, so a position in {pair} may be unprotected; check it and its orders there.");
        }

        // Orders that are left matter more than any other error.
        if (left.Count == 0)
        {
            await (trading.IsFaulted ? trading : showing);
        }

        return left;
    }

    private static bool IsKeptOnPurpose(InFlightOrder order) => order is { KeepOnStop: true, State: OrderState.Open, IsUnconfirmed: false };

    private static int Fail(string sentence)
    {
        Console.Error.WriteLine(Wording.Printable(sentence));
        return 1;
    }
}
