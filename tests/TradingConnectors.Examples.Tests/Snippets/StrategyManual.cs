using System.Text.Json.Serialization;
using Microsoft.Extensions.DependencyInjection;
using TradingConnectors;
using TradingConnectors.Hosting;
using TradingConnectors.Local;
using TradingConnectors.Strategies.Testing;

namespace Snippets;

internal static class StrategyManual
{
    public static async Task RunAsync(Connector connector, CancellationToken stop)
    {
        await connector.StartAsync(stop);
        await new StrategyRunner(new DipBuyer("ETH-USD"), connector).RunAsync(stop);
    }

    public static void Host(IServiceCollection services)
    {
        services.AddStrategy(_ => new DipBuyer("BTC-USD"), options => options.Connectors = ["maker"]);
    }

    public static void TestWithHarness()
    {
        var minute = TimeSpan.FromMinutes(1);
        using var test = new StrategyHarness<DipBuyer>(() => new DipBuyer("ETH-USD"));
        test.SetCandles("ETH-USD", minute, [3_000, 3_000]);
        test.Start();

        test.PlayCandles("ETH-USD", minute, [2_990, 2_950]);
        Assert.Equal(0.1m, test.GetPosition("ETH-USD"));

        test.Crash();
        test.SetPrice("ETH-USD", 2_800);
        test.Start();
        Assert.Equal((0m, 1), (test.GetPosition("ETH-USD"), test.Strategy.State.Entries));
    }

    public static void TestUnderFaults()
    {
        var faults = new FaultPlan(seed: 1);
        using var test = new StrategyHarness<DipBuyer>(() => new DipBuyer("ETH-USD"), new StrategyHarnessOptions { Faults = faults });
        test.Start();

        faults.Use(FaultProfile.Harsh);
        test.PlayCandles("ETH-USD", TimeSpan.FromMinutes(1), [3_000, 2_950, 3_000, 2_950, 3_000, 2_950, 3_000, 2_950]);
        faults.Use(FaultProfile.None);
        test.Advance(TimeSpan.FromMinutes(1));

        Assert.InRange(test.GetPosition("ETH-USD"), 0.1m, 0.3m);
    }
}

[JsonSerializable(typeof(DipBuyer.Memory))]
internal sealed partial class MemoryJson : JsonSerializerContext;

internal sealed class CompiledAhead() : Strategy<DipBuyer.Memory>(MemoryJson.Default);
