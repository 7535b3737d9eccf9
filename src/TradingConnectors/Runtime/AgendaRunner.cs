using TradingConnectors.Tracking;

namespace TradingConnectors.Runtime;

/// <summary>Works off the orders that are due on an agenda, in batches, with a limit on how many batches run at once.</summary>
internal sealed class AgendaRunner
{
    private static readonly TimeSpan PauseAfterError = TimeSpan.FromSeconds(5);

    private readonly ConnectorCore _core;
    private readonly Agenda _agenda;
    private readonly Func<List<TrackedOrder>, Task> _handle;
    private int _running;
    private bool _isStarting;
    private TimeSpan _notBefore;

    public AgendaRunner(ConnectorCore core, Agenda agenda, Func<List<TrackedOrder>, Task> handle)
    {
        _core = core;
        _agenda = agenda;
        _handle = handle;
        agenda.Urgent += Wake;
    }

    public required int BatchSize { get; init; }

    public required int Parallelism { get; set; }

    /// <summary>The least time from the start of one batch to the start of the next.</summary>
    public TimeSpan Spacing { get; init; }

    /// <summary>Counts the batches that are waiting or running, if set.</summary>
    public WorkCount? Counter { get; init; }

    /// <summary>Call under the gate whenever something may have fallen due.</summary>
    public void Wake()
    {
        if (!_isStarting && _running < Parallelism && _agenda.HasDue && _core.Clock.Elapsed >= _notBefore && !_core.Work.Token.IsCancellationRequested)
        {
            _isStarting = true;
            _notBefore = _core.Clock.Elapsed + Spacing;
            _running++;
            Counter?.Begin();
            _core.Work.Start(RunBatchAsync);
        }
    }

    private async Task RunBatchAsync()
    {
        List<TrackedOrder> due = [];
        try
        {
            lock (_core.Gate)
            {
                _isStarting = false;
                due = _agenda.TakeDue(BatchSize);
                Wake();
            }

            if (due.Count > 0)
            {
                await _handle(due);
            }
        }
        catch (Exception error) when (!_core.Work.Token.IsCancellationRequested)
        {
            _core.Logger.WorkFailed(error);
            lock (_core.Gate)
            {
                due.FindAll(order => !order.IsDone).ForEach(order => _agenda.Add(order, PauseAfterError));
            }
        }
        finally
        {
            lock (_core.Gate)
            {
                _running--;
                Wake();
                Counter?.End();
            }
        }
    }
}
