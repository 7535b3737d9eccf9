namespace TradingConnectors;

/// <summary>Where connectors publish their metrics and traces.</summary>
public static class ConnectorTelemetry
{
    /// <summary>The name of both the meter and the activity source: give it to OpenTelemetry's <c>AddMeter</c> and <c>AddSource</c>.</summary>
    public const string Name = "TradingConnectors";
}
