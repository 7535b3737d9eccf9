namespace TradingConnectors;

/// <summary>Starts a connector, once: connects, reads the markets and the account, and sets the loops going.</summary>
internal sealed class Startup(
    ConnectorOptions options, StateGate gate, Venue venue, VenueFeed feed, StartSteps steps, MarketDirectory markets, MarketWatcher watcher, MarkWatcher marks,
    BaselineReader baseline, Recovery recovery, Loops loops, Shutdown shutdown, BackgroundWork work)
{
    public Task RunAsync(CancellationToken cancellationToken)
    {
        gate.Update(state => state.Readiness.BeginStart());
        return work.Call(async () =>
        {
            try
            {
                using (cancellationToken.UnsafeRegister(_ => shutdown.AbortStart(), null))
                {
                    await StartAsync();
                }

                cancellationToken.ThrowIfCancellationRequested();
                shutdown.NoteStartSucceeded();
            }
            catch (Exception error)
            {
                await shutdown.AfterFailedStartAsync();
                cancellationToken.ThrowIfCancellationRequested();
                throw error as ConnectorException ?? new ConnectorException($"Could not start on {venue.Name}: {Explain(error)}", error);
            }
        });
    }

    // A stream that never connects shows only as a timeout.
    private string Explain(Exception error)
    {
        var cause = VenueCalls.Describe(error);
        return venue.LastStreamError is { } last && !cause.Contains(last, StringComparison.Ordinal) ? $"{cause} The stream's last error: {last}" : cause;
    }

    private async Task StartAsync()
    {
        await steps.ConnectAsync(token => venue.ConnectAsync(feed, token));
        var catalog = markets.Catalog.With(await steps.ReadAsync("read the trading rules", venue.GetTradingRulesAsync));
        gate.Update(state => state.Rules.Replace(markets.Replace(catalog)));
        foreach (var pair in options.TradingPairs)
        {
            await steps.RepeatAsync("watch a book", () => watcher.WatchBookAsync(pair, mayBeStale: true, CancellationToken.None));
        }

        await WatchMarksAsync();
        var isRecovering = gate.Read(state => state.Readiness.IsRecovering);
        var epoch = isRecovering ? gate.Update(state => state.ResumeFromJournal()) : await baseline.ReadAsync();

        // A stop that has begun since the baseline was set needs the loops too, for its cancels.
        loops.Start();
        var inDoubt = gate.Update(state => state.TryStart(epoch) ? state.Tracker.Orders.LiveParts().FindAll(order => order is { IsInDoubt: true, RecordedTicket: not null }) : null)
            ?? throw new OperationCanceledException("the connector was stopped.");
        if (isRecovering)
        {
            await recovery.RunAsync(inDoubt);
        }
    }

    /// <summary>Refuses limits for an unknown pair, which would protect nothing, and watches the marks that the limits of the named pairs need.</summary>
    private async Task WatchMarksAsync()
    {
        foreach (var name in options.Risk.PairLimits.Select(limits => limits.TradingPair).Concat(options.TradingPairs))
        {
            var pair = markets.Catalog.Find(name)?.TradingPair ?? throw new ConnectorException($"Risk.PairLimits names an unknown pair. {markets.Unknown(name).Message}", null);
            if (gate.Update(state => state.Risk.LacksMark(pair)))
            {
                await steps.RepeatAsync("watch a mark price", () => marks.WatchAsync(pair, mayBeStale: true, CancellationToken.None));
            }
        }
    }
}
