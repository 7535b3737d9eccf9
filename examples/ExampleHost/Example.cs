using System.Runtime.InteropServices;
using TradingConnectors;

namespace ExampleHost;

/// <summary>What every example shares: its command line, its venue, its display and a clean stop.</summary>
public static class Example
{
    /// <summary>Runs a strategy until its time is up or Ctrl+C is pressed, and returns the exit code.</summary>
    /// <param name="args">The command line.</param>
    /// <param name="description">One sentence for <c>--help</c>.</param>
    /// <param name="strategy">Gets a started connector, the pair in the venue's spelling, and a token that says when to stop.</param>
    public static async Task<int> RunAsync(string[] args, string description, Func<Connector, string, CancellationToken, Task> strategy)
    {
        using var stop = new CancellationTokenSource();
        using var giveUp = new CancellationTokenSource();
        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
        using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, OnSignal);
        try
        {
            if (CommandLine.Parse(args, description) is not { } settings)
            {
                return 0;
            }

            await using var source = await VenueSource.OpenAsync(settings, stop.Token);
            await using var connector = new Connector(source.Venue, new ConnectorOptions { TradingPairs = [settings.Pair] });
            var left = await TradeAsync(connector, settings, strategy, stop, giveUp.Token);
            return left.Count == 0
                ? 0
                : Fail($"These orders may still be live on the exchange: {string.Join(", ", left.Select(order => order.ExchangeOrderId?.ToString() ?? order.ClientOrderId.ToString()))}.");
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return Fail("Interrupted before trading began.");
        }
        catch (Exception error)
        {
            return Fail(error.Message);
        }

        // The first signal stops the strategy; a second one stops waiting for its orders to end. A closing terminal sends two.
        void OnSignal(PosixSignalContext signal)
        {
            signal.Cancel = true;
            (stop.IsCancellationRequested && signal.Signal != PosixSignal.SIGHUP ? giveUp : stop).Cancel();
        }
    }

    private static async Task<IReadOnlyList<InFlightOrder>> TradeAsync(
        Connector connector, Settings settings, Func<Connector, string, CancellationToken, Task> strategy, CancellationTokenSource stop, CancellationToken giveUp)
    {
        await using var events = connector.Subscribe();
        await connector.StartAsync(stop.Token);
        var pair = connector.GetTradingRule(settings.Pair)?.TradingPair ?? settings.Pair;
        var display = Display.ShowAsync(connector, pair, events, settings.Json);

        using var timeUp = CancellationTokenSource.CreateLinkedTokenSource(stop.Token);
        timeUp.CancelAfter(settings.Duration);
        var trading = Task.Run(() => strategy(connector, pair, timeUp.Token), CancellationToken.None);

        // A display that has failed stops the strategy too: nobody should trade blind.
        await Task.WhenAny(trading, display);
        await timeUp.CancelAsync();
        await trading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var left = await connector.StopAsync(giveUp);
        await display.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // Orders that are left matter more than any other error.
        if (left.Count == 0)
        {
            await (trading.IsFaulted ? trading : display);
        }

        return left;
    }

    private static int Fail(string sentence)
    {
        Console.Error.WriteLine(Wording.Printable(sentence));
        return 1;
    }
}
