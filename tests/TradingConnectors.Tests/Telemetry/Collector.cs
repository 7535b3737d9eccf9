using System.Diagnostics;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Trace;

namespace TradingConnectors.Tests;

/// <summary>The OpenTelemetry SDK with its in-memory exporters. It reads only the connectors of its own name.</summary>
internal sealed class Collector : IDisposable
{
    private const string Prefix = "tradingconnectors.";

    private readonly List<Metric> _metrics = [];
    private readonly MeterProvider _meters;
    private readonly TracerProvider _tracer;

    public Collector()
    {
        _meters = Sdk.CreateMeterProviderBuilder().AddMeter("TradingConnectors").AddInMemoryExporter(_metrics).Build();
        _tracer = Sdk.CreateTracerProviderBuilder().AddSource("TradingConnectors").AddInMemoryExporter(Spans).Build();
    }

    public string Name { get; } = Guid.NewGuid().ToString("N");

    public List<Activity> Spans { get; } = [];

    public Rig NewRig() => new(options => options.Name = Name);

    public IReadOnlyList<Metric> Collect()
    {
        _metrics.Clear();
        _meters.ForceFlush();
        return _metrics;
    }

    /// <summary>Each series as its value, or the count and sum of a histogram, after the values of some tags.</summary>
    public List<string> Read(string instrument, params string[] tags)
    {
        List<string> series = [];
        foreach (var metric in Collect().Where(metric => metric.Name == Prefix + instrument))
        {
            foreach (var point in metric.GetMetricPoints())
            {
                var values = new Dictionary<string, object?>();
                foreach (var (key, value) in point.Tags)
                {
                    values[key[Prefix.Length..]] = value;
                }

                if (Name.Equals(values["connector.name"]))
                {
                    series.Add(string.Join(' ', tags.Select(tag => values.GetValueOrDefault(tag)).OfType<object>().Append(ValueOf(metric, point))));
                }
            }
        }

        return [.. series.Order(StringComparer.Ordinal)];
    }

    public void Dispose()
    {
        _meters.Dispose();
        _tracer.Dispose();
    }

    private static string ValueOf(Metric metric, MetricPoint point) => FormattableString.Invariant(metric.MetricType switch
    {
        MetricType.Histogram => (FormattableString)$"{point.GetHistogramCount()}x {point.GetHistogramSum()}",
        MetricType.DoubleGauge => $"{point.GetGaugeLastValueDouble()}",
        _ => $"{point.GetSumLong()}",
    });
}

/// <summary>Listeners hear the whole process, so these tests run alone.</summary>
[CollectionDefinition(nameof(Listening), DisableParallelization = true)]
public sealed class Listening;
