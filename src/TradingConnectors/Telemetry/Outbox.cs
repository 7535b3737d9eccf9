using System.Diagnostics;
using Microsoft.Extensions.Logging;
using TradingConnectors.Scheduling;

namespace TradingConnectors.Telemetry;

/// <summary>
/// Runs what calls a telemetry listener on a background task. A listener that throws loses that measurement,
/// and one that hangs loses those beyond the limit; trading notices neither.
/// </summary>
internal sealed class Outbox(BackgroundWork work, AsyncCounter listeners, ILogger logger)
{
    private const int Capacity = 65_536;

    private readonly Lock _lock = new();
    private List<Action> _waiting = [];
    private bool _isDraining;
    private bool _hasWarned;

    public void Post<T>(T state, Action<T> record)
    {
        lock (_lock)
        {
            if (_waiting.Count >= Capacity)
            {
                WarnOnce("the listener has fallen too far behind.");
                return;
            }

            _waiting.Add(() => record(state));
            if (!_isDraining)
            {
                // Stopping waits for listeners, but not for ever.
                _isDraining = true;
                listeners.Begin();
                _ = work.Call(DrainAsync);
            }
        }
    }

    private Task DrainAsync()
    {
        while (Take() is { } batch)
        {
            batch.ForEach(Run);
        }

        listeners.End();
        return Task.CompletedTask;
    }

    private List<Action>? Take()
    {
        lock (_lock)
        {
            var batch = _waiting;
            _waiting = [];
            _isDraining = batch.Count > 0;
            return _isDraining ? batch : null;
        }
    }

    private void Run(Action record)
    {
        try
        {
            // The task has the activity of whoever woke it, which must not become the parent of another's order.
            Activity.Current = null;
            record();
        }
        catch (Exception error)
        {
            WarnOnce(error.Message);
        }
    }

    private void WarnOnce(string cause)
    {
        if (!Interlocked.Exchange(ref _hasWarned, true))
        {
            logger.TelemetryLost(cause);
        }
    }
}
