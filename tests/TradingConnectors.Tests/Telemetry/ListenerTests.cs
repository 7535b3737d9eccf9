using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Runtime.CompilerServices;
using TradingConnectors.Gate;

namespace TradingConnectors.Tests;

[Collection(nameof(Listening))]
public sealed class ListenerTests
{
    [Fact]
    public void Listeners_that_throw_do_not_touch_an_order_and_are_logged_once()
    {
        using var rig = new Rig();
        using var listeners = new Listeners(() => throw new InvalidOperationException("Broken."));

        var id = rig.Place(Limit());
        rig.Stream(Fill("t1", 1));

        Assert.Equal("Created, Filled 1, Completed 1", rig.Story(id));
        Assert.StartsWith("Telemetry was lost, and further losses are not logged: Broken.", Assert.Single(rig.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void No_listener_runs_under_the_connectors_lock()
    {
        using var rig = new Rig();
        List<bool> wasLocked = [];
        using var listeners = new Listeners(() => wasLocked.Add(LockOf(GateOf(rig.Connector)).IsHeldByCurrentThread || HandingOnOf(GateOf(rig.Connector)).IsHeldByCurrentThread));

        rig.Place(Limit());
        rig.Stream(Fill("t1", 1));
        Assert.Equal(3, wasLocked.Count);
        listeners.Meters.RecordObservableInstruments();

        Assert.True(wasLocked.Count > 3);
        Assert.DoesNotContain(true, wasLocked);
    }

    [Fact]
    public async Task A_listener_that_hangs_does_not_hold_up_trading()
    {
        var token = TestContext.Current.CancellationToken;
        var entered = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var released = new TaskCompletionSource();
        var venue = new ScriptedVenue();
        await using var connector = new Connector(venue, new ConnectorOptions { CancelOnStop = false });
        await connector.StartAsync(token);
        using var listeners = new Listeners(() =>
        {
            entered.TrySetResult();
            released.Task.Wait(token);
        });
        connector.Place(Limit());
        await entered.Task.WaitAsync(token);

        venue.OnSend = _ => Task.FromResult(Venues.SendResult.Answered([Cancelled(1, "w2")]));
        var order = await connector.WaitForEndAsync(connector.Place(Limit()), token);
        released.SetResult();

        Assert.Equal(OrderState.Cancelled, order.State);
    }

    [Fact]
    public void Without_a_listener_nothing_is_noted_for_an_order()
    {
        using var rig = new Rig();

        var id = rig.Place(Limit());

        Assert.Null(PartsOf(rig.Connector).Telemetry.Parent);
        Assert.Null(GateOf(rig.Connector).Read(state => state.Tracker.Orders.Find(id)!.Exposure));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Telemetry_keeps_no_connector_alive(bool isDisposed)
    {
        using var collector = new Collector();
        var core = TradeAndLeave(collector, isDisposed);

        GC.Collect();
        GC.WaitForPendingFinalizers();
        GC.Collect();

        Assert.False(core.IsAlive);
        Assert.Empty(collector.Read("order.open"));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference TradeAndLeave(Collector collector, bool isDisposed)
    {
        using var rig = collector.NewRig();
        rig.Place(Limit());
        rig.Stream(Fill("t1", 1));
        Assert.Single(collector.Read("order.open"));
        rig.Finish(isDisposed ? rig.Connector.DisposeAsync().AsTask() : Task.CompletedTask);
        return new WeakReference(GateOf(rig.Connector));
    }

    private static StateGate GateOf(Connector connector) => PartsOf(connector).Gate;

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_parts")]
    private static extern ref Composition PartsOf(Connector connector);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_lock")]
    private static extern ref Lock LockOf(StateGate gate);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_handingOn")]
    private static extern ref Lock HandingOnOf(StateGate gate);

    /// <summary>Runs a callback for every measurement, and for every span that could be sampled.</summary>
    private sealed class Listeners : IDisposable
    {
        private readonly ActivityListener _activities;

        public Listeners(Action callback)
        {
            Meters.InstrumentPublished = (instrument, listener) =>
            {
                if (instrument.Meter.Name == ConnectorTelemetry.Name)
                {
                    listener.EnableMeasurementEvents(instrument);
                }
            };
            Meters.SetMeasurementEventCallback<long>((_, _, _, _) => callback());
            Meters.SetMeasurementEventCallback<double>((_, _, _, _) => callback());
            Meters.Start();
            _activities = new ActivityListener
            {
                ShouldListenTo = source => source.Name == ConnectorTelemetry.Name,
                Sample = (ref _) =>
                {
                    callback();
                    return ActivitySamplingResult.AllData;
                },
            };
            ActivitySource.AddActivityListener(_activities);
        }

        public MeterListener Meters { get; } = new();

        public void Dispose()
        {
            Meters.Dispose();
            _activities.Dispose();
        }
    }
}
