using System.Diagnostics.Tracing;

namespace TradingConnectors.Backtesting;

/// <summary>
/// Notices when the tasks of a scheduler set a timer on the real clock, as <c>Task.Delay(time)</c> does. A run is often over before
/// such a timer fires, so the function would sleep through the data and nothing else would show it. The runtime raises an event for
/// each timer, on the thread that sets it.
/// </summary>
internal sealed class RealTimerWatch(TaskScheduler watched) : EventListener
{
    private const string RuntimeSource = "System.Diagnostics.Eventing.FrameworkEventSource";
    private const EventKeywords ThreadTransfer = (EventKeywords)0x10;
    private const int TimerSetEvent = 150;

    public bool HasSeenTimer { get; private set; }

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == RuntimeSource)
        {
            EnableEvents(eventSource, EventLevel.Informational, ThreadTransfer);
        }
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        if (eventData.EventId == TimerSetEvent && TaskScheduler.Current == watched)
        {
            HasSeenTimer = true;
        }
    }
}
