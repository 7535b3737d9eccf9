using TradingConnectors;
using TradingConnectors.Sqlite;
using TradingConnectors.Venues;

namespace Snippets;

internal static class JournalManual
{
    public static async Task<long> RunAsync(Venue venue, string path, long lastHandled)
    {
        await using var connector = new Connector(venue, new ConnectorOptions
        {
            Journal = new SqliteJournal(path),
            KeepProtectiveOrdersOnStop = true,
            Risk = { KeepModeAcrossRestarts = true },
        });
        await using var events = connector.Subscribe(afterSequence: lastHandled);
        await connector.StartAsync();

        IReadOnlyList<InFlightOrder> restored = connector.OpenOrders;

        return (await events.FirstAsync()).Sequence + restored.Count;
    }
}
