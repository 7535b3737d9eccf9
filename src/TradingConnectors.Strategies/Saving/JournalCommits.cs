namespace TradingConnectors.Strategies;

/// <summary>Waits for one connector's journal, but never for long: a stalled disk must not keep the strategy from its exits.</summary>
internal sealed class JournalCommits(Connector connector)
{
    /// <summary>As long as a connector lets an exit wait for its journal by default.</summary>
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(2.5);

    private Task _overdue = Task.CompletedTask;

    /// <summary>Whether all that the connector has been given so far is committed. It is false at once while an earlier commit is overdue.</summary>
    public async Task<bool> TryCommitAsync()
    {
        if (!_overdue.IsCompleted)
        {
            return false;
        }

        var commit = connector.SavedState.CommitAsync();
        try
        {
            return await commit.WaitAsync(Limit, connector.Clock);
        }
        catch (TimeoutException)
        {
            _overdue = commit;
            return false;
        }
    }
}
