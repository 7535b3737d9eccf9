using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace TradingConnectors.Telemetry;

/// <summary>
/// Runs what calls a telemetry listener on a background task. A listener that throws loses that measurement,
/// and one that hangs loses those beyond the limit; trading notices neither.
/// </summary>
internal sealed class Outbox
{
    private const int Capacity = 65_536;

    private readonly ActionQueue _queue;
    private readonly ILogger _logger;
    private bool _hasWarned;

    public Outbox(TaskScheduler scheduler, AsyncCounter listeners, ILogger logger) => (_queue, _logger) = (new(scheduler, listeners, error => WarnOnce(error.Message)), logger);

    public void Post<T>(T state, Action<T> record)
    {
        if (!_queue.TryPost(Record, Capacity))
        {
            WarnOnce("the listener has fallen too far behind.");
        }

        void Record()
        {
            // The task has the activity of whoever woke it, which must not become the parent of another's order.
            Activity.Current = null;
            record(state);
        }
    }

    private void WarnOnce(string cause)
    {
        if (!Interlocked.Exchange(ref _hasWarned, true))
        {
            _logger.TelemetryLost(cause);
        }
    }
}
