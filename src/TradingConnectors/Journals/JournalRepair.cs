namespace TradingConnectors.Journals;

/// <summary>An operator's changes to a journal that no connector has open. They take effect at the next start, which raises their events.</summary>
internal static class JournalRepair
{
    /// <summary>Marks an order that is unconfirmed or lacks its fills, to be abandoned.</summary>
    /// <exception cref="JournalException">The journal is in use, or has no such order that is stuck.</exception>
    public static Task AbandonAsync(Journal journal, ClientOrderId id) => ChangeAsync(journal, state =>
    {
        var live = state.Orders.FindAll(order => order.Id == id && order.FinalState is null);
        var stuck = live.FindAll(order => order is { IsUnconfirmed: true } or { Ending: not null } or { IsAcknowledged: false, Ticket: not null });
        if (stuck.Count == 0)
        {
            throw journal.Refuse(live.Count == 0 ? $"has no open order '{id}'." : $"shows order '{id}' as working, with no fill missing: cancel it instead.");
        }

        return stuck.ConvertAll(order => JournalFormat.Write(StateKey.Order(order.Serial), order with { IsMarkedAbandoned = true }));
    });

    /// <summary>Puts the kill switch back to active. A loss limit that was reached counts afresh from the next start.</summary>
    /// <exception cref="JournalException">The journal is in use.</exception>
    public static Task ResumeAsync(Journal journal) => ChangeAsync(journal, state => state.Header is { } header
        ? [JournalFormat.Write(StateKey.Header, header with { Mode = TradingMode.Active, LossLimits = header.LossLimits is { Reached: null } ? header.LossLimits : null })]
        : []);

    private static async Task ChangeAsync(Journal journal, Func<SavedState, List<StateRow>> change)
    {
        using var store = journal.Open();
        var rows = change(JournalFormat.ReadState(journal, store.ReadState()));
        try
        {
            await store.CommitAsync(new Commit(rows, [], null)).ConfigureAwait(false);
        }
        catch (Exception error) when (error is not JournalException)
        {
            throw journal.Refuse($"cannot be written: {error.Message}", error);
        }
    }
}
