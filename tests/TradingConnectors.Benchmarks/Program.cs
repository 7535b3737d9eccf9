using System.CommandLine;
using System.Diagnostics;
using System.Reflection;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Running;
using TradingConnectors.Benchmarks;
using TradingConnectors.Benchmarks.Servers;

if (args is [ServerProcess.Verb, var name] && Enum.TryParse<ServerKind>(name, out var kind))
{
    await ServerProcess.ServeAsync(kind);
    return 0;
}

if (args is ["micro", .. var rest])
{
    // In this process, since a build of its own would take longer than most measurements.
    var config = DefaultConfig.Instance.WithArtifactsPath("artifacts/micro");
    var summaries = BenchmarkSwitcher.FromAssembly(typeof(Suite).Assembly).Run([.. rest, "--inProcess"], config);
    return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;
}

var json = new Option<bool>("--json") { Description = "Print one object with each ratio under its key. The tables go to standard error." };
var quick = new Option<bool>("--quick") { Description = "Run each case briefly to check its result. The figures mean nothing." };
var keys = new Option<string[]>("--case") { Description = "Measure only these keys.", AllowMultipleArgumentsPerToken = true };
keys.AcceptOnlyFromAmong([.. Suite.Keys]);

var command = new RootCommand("Times each case in turn with its baseline. With `micro` as the first argument, the rest go to BenchmarkDotNet.") { json, quick, keys };
command.SetAction(async (given, _) =>
{
    if (!given.GetValue(quick) && typeof(Suite).Assembly.GetCustomAttribute<DebuggableAttribute>() is { IsJITOptimizerDisabled: true })
    {
        Console.Error.WriteLine("A Debug build gives no real figures: run with `-c Release`, or check the cases with --quick.");
        return 1;
    }

    var bench = new Bench(given.GetValue(keys) is { Length: > 0 } chosen ? chosen : [.. Suite.Keys], given.GetValue(quick));
    var hasPassed = await Suite.RunAsync(Suite.Cases, bench, new(given.GetValue(json) ? Console.Error : Console.Out), Console.Error);
    if (given.GetValue(json))
    {
        Console.WriteLine(Report.ToJson(bench.Figures));
    }

    return hasPassed ? 0 : 1;
});
return await command.Parse(args).InvokeAsync(new() { ProcessTerminationTimeout = null });
