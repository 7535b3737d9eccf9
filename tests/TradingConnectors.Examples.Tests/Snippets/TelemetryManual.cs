using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Trace;
using TradingConnectors;

namespace Snippets;

internal static class TelemetryManual
{
    public static (MeterProviderBuilder, TracerProviderBuilder) Listen()
    {
        MeterProviderBuilder metrics = Sdk.CreateMeterProviderBuilder().AddMeter(ConnectorTelemetry.Name);
        TracerProviderBuilder traces = Sdk.CreateTracerProviderBuilder().AddSource(ConnectorTelemetry.Name);
        return (metrics, traces);
    }
}
