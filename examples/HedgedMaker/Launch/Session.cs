using System.Globalization;
using ExampleHost;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using TradingConnectors;

namespace HedgedMaker;

/// <summary>Gives the host the examples' command line, output and exit code. A service of your own needs only <c>host.RunAsync()</c>.</summary>
internal static class Session
{
    public static async Task<int> RunAsync(string[] args, ExampleOptions example, Func<Settings, IReadOnlyDictionary<string, string?>, IHost> build)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        using var signals = new StopSignals();
        try
        {
            var settings = CommandLine.Parse(args, example);
            if (settings is { Backtest.Count: > 0 })
            {
                await HedgedBacktest.RunAsync(settings, signals.Stop);
            }
            else if (settings is not null)
            {
                await using var exchanges = new Exchanges();
                using var host = build(settings, await exchanges.OpenAsync(settings, signals.Stop));
                await TradeAsync(host, settings, signals);
            }

            return 0;
        }
        catch (Exception error)
        {
            Console.Error.WriteLine(error is OperationCanceledException ? "Interrupted before trading began." : Wording.Printable(error.Message));
            return 1;
        }
    }

    private static async Task TradeAsync(IHost host, Settings settings, StopSignals signals)
    {
        var maker = host.Services.GetRequiredKeyedService<Connector>("maker");
        var hedge = host.Services.GetRequiredKeyedService<Connector>("hedge");
        var strategy = host.Services.GetRequiredService<HedgedQuoting>();
        var lifetime = host.Services.GetRequiredService<IHostApplicationLifetime>();
        var showing = Task.WhenAll(ShowAsync(maker.Subscribe(), settings.Json, lifetime), ShowAsync(hedge.Subscribe(), settings.Json, lifetime));
        using var giveUp = signals.GiveUp.Register(() => Array.ForEach([maker, hedge], connector => connector.StopAsync(signals.GiveUp)));

        await host.StartAsync(signals.Stop);
        using var timeUp = CancellationTokenSource.CreateLinkedTokenSource(signals.Stop, lifetime.ApplicationStopping);
        await Task.Delay(settings.Duration, timeUp.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var stopping = host.StopAsync(signals.GiveUp);
        await Task.WhenAll(stopping, showing).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        var positions = $"{Wording.Number(maker.GetPosition(settings.Pair).Amount)} {settings.Pair} on dYdX, {Wording.Number(hedge.GetPosition(settings.Pair).Amount)} on Hyperliquid";
        if (strategy.EndedHedged != true)
        {
            var left = maker.OpenOrders.Concat(hedge.OpenOrders).Count(order => !order.IsExternal);
            var failure = strategy.EndedHedged is null ? stopping.Exception?.InnerException?.Message : null;
            throw new ExampleException($"{failure} It did not end hedged for certain: {positions}, and {left} orders that may still be live.".TrimStart());
        }

        await showing;
        if (!settings.Json)
        {
            Console.WriteLine(Wording.Printable($"Hedged: {positions}."));
        }
    }

    private static async Task ShowAsync(EventSubscription events, bool asJson, IHostApplicationLifetime lifetime)
    {
        try
        {
            await foreach (var next in events)
            {
                if ((asJson ? next.ToJson() : Wording.Line(next)) is { } line)
                {
                    Console.WriteLine(asJson ? line : $"{next.ConnectorName} {line}");
                }
            }
        }
        finally
        {
            // Nobody should trade blind.
            lifetime.StopApplication();
        }
    }
}
