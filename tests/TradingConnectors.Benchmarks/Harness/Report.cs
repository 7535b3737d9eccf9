using System.Runtime.InteropServices;
using System.Text.Json;

namespace TradingConnectors.Benchmarks;

/// <summary>Prints a run as two tables: the timings as they come, and then the figures against their targets.</summary>
internal sealed class Report(TextWriter output)
{
    public static string ToJson(IEnumerable<Figure> figures) => JsonSerializer.Serialize(figures.ToDictionary(figure => figure.Target.Key, figure => figure.Value));

    public void Begin(bool isQuick)
    {
        Print($"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}, {Environment.ProcessorCount} cores");
        if (isQuick)
        {
            Print($"A quick run checks results. Its figures mean nothing.");
        }

        output.WriteLine();
        Print($"{"One operation",-52} {"Median",10} {"p99",10} {"Mean",10} {"A second",12} {"Allocated",10}");
    }

    public void Add(IEnumerable<Timing> timings)
    {
        foreach (var timing in timings)
        {
            var allocated = timing.AllocatedBytes is { } bytes ? FormattableString.Invariant($"{bytes:N0} B") : "-";
            Print($"{timing.Name,-52} {Duration(timing.Median),10} {Duration(timing.P99),10} {Duration(timing.Mean),10} {timing.PerSecond,12:N0} {allocated,10}");
        }
    }

    public void End(Bench bench, TimeSpan elapsed)
    {
        output.WriteLine();
        Print($"{"Key",-32} {"Figure",12}  Target");
        foreach (var (target, value) in bench.Figures)
        {
            var verdict = (bench.IsQuick ? null : target.IsMetBy(value)) switch
            {
                true => "holds",
                false => "MISSED",
                null => "",
            };
            Print($"{target.Key,-32} {value,12:N3}  {target.Bound,-14} {verdict}");
        }

        output.WriteLine();
        Print($"The run took {elapsed.TotalSeconds:N0} s.");
    }

    private static string Duration(double nanoseconds) => nanoseconds switch
    {
        < 1e3 => FormattableString.Invariant($"{nanoseconds:F1} ns"),
        < 1e6 => FormattableString.Invariant($"{nanoseconds / 1e3:F2} µs"),
        _ => FormattableString.Invariant($"{nanoseconds / 1e6:F2} ms"),
    };

    private void Print(FormattableString line) => output.WriteLine(FormattableString.Invariant(line).TrimEnd());
}
