namespace TradingConnectors.Workers;

/// <summary>Subscribes to the mark prices that the unrealized profit needs: when a caller asks for it, and all the time for the loss limits.</summary>
internal sealed class ProfitWatcher(StateGate gate, MarketWatcher watcher, MarkWatcher marks, Clock clock, BackgroundWork work)
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(10);

    public async Task RunAsync()
    {
        while (await gate.WaitUntilAsync(state => state.LossLimits, limits => limits.PairsLackingMark.Any(), work.Token))
        {
            var pairs = gate.Read(state => state.LossLimits.PairsLackingMark.Where(pair => state.Rules.Markets.Find(pair) is not null).ToList());
            await marks.TryWatchAsync(pairs);
            if (gate.Read(state => state.LossLimits.PairsLackingMark.Any()))
            {
                await clock.DelayAsync(RetryPause, work.Token);
            }
        }
    }

    public Task<ProfitReport> ReportAsync(CancellationToken cancellationToken) => work.Call(async () =>
    {
        var pairs = gate.Read(state => state.Profit.OpenPairs.FindAll(pair => state.Prices.Find(pair) is null));
        await Task.WhenAll(pairs.Select(pair => TryWatchAsync(pair, cancellationToken)));
        return gate.Read(state => state.ProfitReport);
    });

    private async Task TryWatchAsync(string pair, CancellationToken cancellationToken)
    {
        try
        {
            await watcher.WatchPricesAsync(pair, mayBeStale: true, cancellationToken);
        }
        catch (ConnectorException)
        {
            // The report shows this market's unrealized profit as unknown.
        }
    }
}
