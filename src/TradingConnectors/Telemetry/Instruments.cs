using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Diagnostics.Metrics;
using System.Reflection;

namespace TradingConnectors.Telemetry;

/// <summary>
/// The meter and the activity source. All connectors share them, because OpenTelemetry makes one stream of instruments with
/// the same name, and disposing one connector's meter would end it for the others.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The one instance lives as long as the process.")]
internal sealed class Instruments
{
    private static readonly InstrumentAdvice<double> Seconds = new() { HistogramBucketBoundaries = [0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60] };
    private static readonly Lazy<Instruments> Only = new(() => new Instruments());

    private readonly Meter _meter;

    private Instruments()
    {
        var version = typeof(Instruments).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion.Split('+')[0];
        _meter = new Meter(ConnectorTelemetry.Name, version);
        Source = new ActivitySource(ConnectorTelemetry.Name, version);
        Ended = _meter.CreateCounter<long>(Tags.Prefix + "order.ended", "{order}", "Orders of this connector that have ended.");
        Unanswered = _meter.CreateCounter<long>(Tags.Prefix + "order.unanswered", "{order}", "How often an order has become unconfirmed.");
        Retries = _meter.CreateCounter<long>(Tags.Prefix + "request.retries", "{request}", "Order and cancel requests that were sent again.");
        Reconnects = _meter.CreateCounter<long>(Tags.Prefix + "stream.reconnects", "{reconnect}", "How often the stream has come back after a loss.");
        Acknowledgement = Duration("order.acknowledgement.duration", "The time from placing an order until the exchange has accepted it.");
        RateLimitWait = Duration("rate_limit.wait.duration", "How long a request waited for room in a rate limit, if it had to.");
        Level("order.open", "{order}", "Orders that have not ended.", health => health.OpenOrderCount);
        Level("order.queued", "{order}", "Orders that wait for their turn to be sent.", health => health.QueuedOrderCount);
        Level("order.unconfirmed", "{order}", "Orders whose fate is not known.", health => health.UnconfirmedOrderCount);
        Level("order.missing_fills", "{order}", "Orders that have waited over 30 seconds for their fills.", health => health.MissingFillsOrderCount);
        Level("feed.stale", "{feed}", "Watched books and prices, and balances, that are not fresh.", health => health.StaleFeeds.Count);
        Level("connector.ready", "{connector}", "1 while the connector is ready, and otherwise 0.", health => health.IsReady ? 1 : 0);
        Level("connector.restricted", "{connector}", "1 while the kill switch is thrown, and otherwise 0.", health => health.Mode == TradingMode.Active ? 0 : 1);
        _meter.CreateObservableGauge(
            Tags.Prefix + "order.unconfirmed_age",
            () => Connectors.Observe(health => health.OldestUnconfirmedAge.TotalSeconds),
            "s",
            "For how long the oldest unconfirmed order has been so.");
    }

    /// <summary>The first read tells the listeners of each instrument, and so throws if one of them does.</summary>
    public static Instruments Shared => Only.Value;

    public LiveConnectors Connectors { get; } = new();

    public ActivitySource Source { get; }

    public Counter<long> Ended { get; }

    public Counter<long> Unanswered { get; }

    public Counter<long> Retries { get; }

    public Counter<long> Reconnects { get; }

    public Histogram<double> Acknowledgement { get; }

    public Histogram<double> RateLimitWait { get; }

    private Histogram<double> Duration(string name, string description) => _meter.CreateHistogram(Tags.Prefix + name, "s", description, null, Seconds);

    private void Level(string name, string unit, string description, Func<ConnectorHealth, long> read) =>
        _meter.CreateObservableUpDownCounter(Tags.Prefix + name, () => Connectors.Observe(read), unit, description);
}
