using Microsoft.Extensions.Logging;

namespace TradingConnectors.Workers;

/// <summary>Works off the orders that fall due in a <see cref="DueQueue"/>, a batch at a time.</summary>
internal sealed class DueWorker(StateGate gate, BackgroundWork work, ILogger logger)
{
    private static readonly TimeSpan PauseAfterError = TimeSpan.FromSeconds(5);

    public void Start(Func<ConnectorState, DueQueue> queueOf, Func<List<TrackedOrder>, Task> handle) => work.Start(async () =>
    {
        while (await gate.WaitUntilAsync(queueOf, queue => queue.MayBegin, work.Token) && !work.Token.IsCancellationRequested)
        {
            var due = gate.Update(state => queueOf(state).BeginBatch());
            work.StartInline(() => RunBatchAsync(queueOf, due, handle));
        }
    });

    private async Task RunBatchAsync(Func<ConnectorState, DueQueue> queueOf, List<TrackedOrder> due, Func<List<TrackedOrder>, Task> handle)
    {
        try
        {
            if (due.Count > 0)
            {
                await handle(due);
            }
        }
        catch (Exception error) when (!work.Token.IsCancellationRequested)
        {
            logger.WorkFailed(error);
            gate.Update(state => due.FindAll(order => !order.IsDone).ForEach(order => queueOf(state).Add(order, PauseAfterError)));
        }
        finally
        {
            gate.Update(state => queueOf(state).EndBatch());
        }
    }
}
