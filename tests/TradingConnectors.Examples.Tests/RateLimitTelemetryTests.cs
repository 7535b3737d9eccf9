using System.Diagnostics.Metrics;
using Snippets;
using TradingConnectors.Dydx;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Sandbox;
using TradingConnectors.Venues;

namespace TradingConnectors.Examples.Tests;

public sealed class RateLimitTelemetryTests
{
    [Theory]
    [InlineData("hyperliquid")]
    [InlineData("dydx")]
    public async Task A_venues_wait_for_its_rate_limit_is_measured_under_its_connectors_name(string exchange)
    {
        var token = TestContext.Current.CancellationToken;
        var name = Guid.NewGuid().ToString("N");
        var waited = new TaskCompletionSource<double>(TaskCreationOptions.RunContinuationsAsynchronously);
        using var listener = ListenForWaits(name, waited);
        await using var sandbox = await SandboxServer.StartAsync(new() { SimulatedMarket = false, RateLimits = false }, token);
        await using var connector = new Connector(VenueOn(sandbox, exchange), new() { Name = name, AttemptTimeout = TimeSpan.FromMinutes(2) });
        await connector.StartAsync(token);
        OrderRequest[] wanted = [new() { TradingPair = "ETH-USD", Side = Side.Buy, Amount = 1, Price = 3_000 }];

        // A wait is measured when it ends, which giving up brings about.
        for (var round = 0; round < 100 && !waited.Task.IsCompleted; round++)
        {
            using var giveUp = new CancellationTokenSource(TimeSpan.FromMilliseconds(500));
            Task queries = Task.WhenAll(Enumerable.Range(0, 100).Select(_ => connector.Risk.GetBudgetAsync(wanted, new(), giveUp.Token)));
            await queries.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }

        Assert.True(await waited.Task.WaitAsync(TimeSpan.FromMinutes(1), token) > 0);
    }

    private static Venue VenueOn(SandboxServer sandbox, string exchange) => exchange == "dydx"
        ? new DydxVenue(DydxManual.OptionsFor(sandbox))
        : new HyperliquidVenue(new() { Url = sandbox.Hyperliquid.Url, PrivateKey = sandbox.Hyperliquid.Accounts[0].PrivateKey });

    private static MeterListener ListenForWaits(string connector, TaskCompletionSource<double> waited)
    {
        var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Name == "tradingconnectors.rate_limit.wait.duration")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<double>((_, seconds, tags, _) =>
        {
            if (tags.ToArray().Any(tag => connector.Equals(tag.Value)))
            {
                waited.TrySetResult(seconds);
            }
        });
        listener.Start();
        return listener;
    }
}
