using TradingConnectors.Journals;

namespace TradingConnectors.Strategies.Testing;

/// <summary>A journal in memory that outlasts the connectors of a test. One thread uses it, and a connector that has crashed never runs again.</summary>
internal sealed class HarnessJournal : Journal
{
    private readonly Dictionary<StateKey, StateRow> _state = [];
    private readonly SortedList<long, EventRow> _events = [];

    internal override string Location => "memory";

    internal override JournalStore Open() => new Store(this);

    internal override IReadOnlyList<EventRow> ReadEvents(long afterSequence, int limit) => [.. _events.Values.SkipWhile(row => row.Sequence <= afterSequence).Take(limit)];

    private sealed class Store(HarnessJournal journal) : JournalStore
    {
        public override IReadOnlyList<StateRow> ReadState() => [.. journal._state.Values.Where(row => row.Json is not null)];

        // No commit fails here, so none has to name the rows that are to stay.
        public override Task CommitAsync(Commit commit)
        {
            foreach (var row in commit.State)
            {
                journal._state[new StateKey(row.Kind, row.Key)] = row;
            }

            foreach (var row in commit.Events)
            {
                journal._events[row.Sequence] = row;
            }

            return Task.CompletedTask;
        }

        public override void Dispose()
        {
        }
    }
}
