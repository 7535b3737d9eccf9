using TradingConnectors.Journals;
using TradingConnectors.State;

namespace TradingConnectors.Sqlite;

/// <summary>A journal as it stood at one commit, for <c>tconn journal</c>. A connector may have the file open while it is read, but not while it is changed.</summary>
internal sealed class JournalContents
{
    private readonly SqliteJournal _journal;
    private readonly SavedState _state;

    /// <exception cref="JournalException">The file is missing, or is no journal that can be read.</exception>
    public JournalContents(string path)
    {
        _journal = new SqliteJournal(path);
        if (!Path.Exists(path))
        {
            throw _journal.Refuse("does not exist.");
        }

        _state = JournalFormat.ReadState(_journal, JournalFile.ReadState(_journal));
    }

    /// <summary>Whose journal it is; null if nothing has been written yet.</summary>
    public string? Owner => _state.Header is { } header ? $"{header.Account} on {header.Venue}" : null;

    /// <summary>Where the kill switch stood at the last commit.</summary>
    public TradingMode Mode => _state.Header?.Mode ?? TradingMode.Active;

    /// <inheritdoc cref="JournalRepair.AbandonAsync"/>
    public Task AbandonAsync(ClientOrderId id) => JournalRepair.AbandonAsync(_journal, id);

    /// <inheritdoc cref="JournalRepair.ResumeAsync"/>
    public Task ResumeAsync() => JournalRepair.ResumeAsync(_journal);

    /// <summary>The live and the latest finished orders, with those that have had no event yet.</summary>
    public List<InFlightOrder> RememberedOrders() => _state.Snapshots();

    /// <exception cref="JournalException">An event is damaged.</exception>
    public IEnumerable<ConnectorEvent> Events() => _state.Header is { } header ? JournalFormat.ReadEvents(_journal, header) : [];

    /// <summary>The profit so far. A journal has no mark prices, so that of an open position is unknown.</summary>
    public ProfitReport Profit()
    {
        var ledger = new ProfitLedger(changed: _ => { });
        ProfitRestoration.Restore(_journal, _state, ledger);
        return ledger.Report(markOf: _ => null, _state.Header?.LastSequence ?? 0);
    }
}
