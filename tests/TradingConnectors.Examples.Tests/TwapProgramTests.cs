using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Local;
using TradingConnectors.Testing;
using Twap;
using static TradingConnectors.Examples.Tests.ExampleOutput;

namespace TradingConnectors.Examples.Tests;

public class TwapProgramTests
{
    [Fact]
    [Slow]
    public async Task Piped_it_shows_its_progress_completes_and_compares_its_price_with_the_arrival_price()
    {
        var run = await ExampleRun.OfAsync("Twap", "--pair", "sol-usd", "--seconds", "600");

        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
        Assert.Contains(run.Lines, line => line.Contains("created     buy  13.3 at market over 5 minutes"));
        Assert.Contains(run.Lines, line => line.StartsWith("[####......]", StringComparison.Ordinal));
        Assert.Matches(@"^\[#{10}\] 100% of 13\.3, average 1[45]\d\.?\d*, [+-]\d+\.\d bp against arrival 1[45]\d", run.Lines[^5]);
        Assert.Equal(["Orders:   1 created, 0 failed, 0 left", "Position: 13.3 SOL-USD"], [run.Lines[^4], run.Lines[^2]]);
    }

    [Fact]
    [Slow]
    public async Task When_its_time_is_up_it_sees_its_order_end()
    {
        var run = await ExampleRun.OfAsync("Twap", "--seconds", "1", "--json");

        // On a stalled machine the time can be up before the order is sent, or after it has completed.
        Assert.Matches("^(CREATED( FILLED)* (CANCELLED|COMPLETED)|FAILED|)$", string.Join(", ", Stories(run)));
    }

    [Fact]
    public async Task On_a_signal_it_sees_its_order_end()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a POSIX signal.");

        var run = await ExampleRun.OfAsync("Twap", ["--seconds", "600", "--json"], lines => lines[^1].Contains("ORDER_FILLED"));

        Assert.Matches("^CREATED( FILLED)+ (CANCELLED|COMPLETED)$", Assert.Single(Stories(run)));
    }

    [Fact]
    public async Task Told_to_stop_the_strategy_cancels_the_twap_and_reports_what_it_bought()
    {
        await using var exchange = new LocalExchange(new() { ManualBlocks = true });
        await using var connector = new Connector(exchange.Venue("alice"), new() { TradingPairs = ["SOL-USD"] });
        await connector.StartAsync(TestContext.Current.CancellationToken);
        using var stop = new CancellationTokenSource();
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using var poll = new PeriodicTimer(TimeSpan.FromMilliseconds(5));
        var said = "";
        var buying = new TwapBuyer(connector, "SOL-USD", line => said = line).RunAsync(stop.Token);
        while (connector.Positions.Count == 0)
        {
            await exchange.StepAsync();
            await poll.WaitForNextTickAsync(patience.Token);
        }

        await stop.CancelAsync();
        await exchange.StepAsync(200);
        await buying.WaitAsync(patience.Token);

        Assert.Empty(exchange.GetOpenOrderIds("alice"));
        Assert.Matches(@"^\[#\.{9}\] +10% of 13.3, average 1", said);
    }

    [Fact]
    public async Task A_twap_that_the_exchange_ends_early_is_an_error_that_names_the_cause()
    {
        await using var exchange = new LocalExchange(new() { TimeProvider = new FakeTimeProvider(), ManualBlocks = true });
        await using var connector = new Connector(exchange.Venue("alice"), new() { TradingPairs = ["SOL-USD"] });
        await connector.StartAsync(TestContext.Current.CancellationToken);
        var buying = new TwapBuyer(connector, "SOL-USD", _ => { }).RunAsync(TestContext.Current.CancellationToken);
        while (!buying.IsCompleted)
        {
            await exchange.StepAsync(10);
            if (connector.Positions.Count > 0)
            {
                exchange.SetBalance("alice", 15);
            }

            await Task.Yield();
        }

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => buying);

        Assert.Matches("^The TWAP ended early: .*collateral", error.Message);
    }
}
