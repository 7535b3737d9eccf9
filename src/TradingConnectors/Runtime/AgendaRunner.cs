using TradingConnectors.Tracking;

namespace TradingConnectors.Runtime;

/// <summary>Works off the orders that are due on an agenda, in batches, with a limit on how many batches run at once.</summary>
internal sealed class AgendaRunner
{
    private readonly ConnectorCore _core;
    private readonly Agenda _agenda;
    private readonly Func<List<TrackedOrder>, Task> _handle;
    private int _running;
    private bool _isStarting;

    public AgendaRunner(ConnectorCore core, Agenda agenda, Func<List<TrackedOrder>, Task> handle)
    {
        _core = core;
        _agenda = agenda;
        _handle = handle;
        agenda.Urgent += Wake;
    }

    public required int BatchSize { get; init; }

    public required int Parallelism { get; init; }

    /// <summary>Counts the batches that are waiting or running, if set.</summary>
    public WorkCount? Counter { get; init; }

    /// <summary>Call under the gate whenever something may have fallen due.</summary>
    public void Wake()
    {
        if (!_isStarting && _running < Parallelism && _agenda.HasDue && !_core.Work.Token.IsCancellationRequested)
        {
            _isStarting = true;
            _running++;
            Counter?.Begin();
            _core.Work.Start(RunBatchAsync);
        }
    }

    private async Task RunBatchAsync()
    {
        try
        {
            List<TrackedOrder> due;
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
