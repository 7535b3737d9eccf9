using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace TradingConnectors.Journals;

/// <summary>Turns state and events into a journal's rows, and back.</summary>
internal static class JournalFormat
{
    /// <summary>Rises with every change that an older version could not read, such as a new kind of event or reason. Each version only adds to the one before.</summary>
    public const int Version = 3;

    private const int PageSize = 1000;

    public static StateRow Write(StateKey key, object? value) =>
        new(key.Kind, key.Key, value is null ? null : JsonSerializer.SerializeToUtf8Bytes(value, value.GetType(), JournalJson.Default));

    public static EventRow Write(ConnectorEvent raised) =>
        new(raised.Sequence, raised.Timestamp, JsonSerializer.SerializeToUtf8Bytes(SavedEvent.Of(raised), JournalJson.Default.SavedEvent));

    /// <exception cref="JournalException">A row is damaged.</exception>
    public static SavedState ReadState(Journal journal, IReadOnlyList<StateRow> rows) => Guarded(journal, () =>
    {
        var state = new SavedState();
        foreach (var row in rows)
        {
            Add(state, row);
        }

        var lacksARow = (state.Header is null && rows.Count > 0) || (state.Account is null && state.Orders.Exists(order => order.FinalState is null));
        return lacksARow ? throw new InvalidDataException("the record of its owner or of its account is missing.") : state;
    });

    /// <exception cref="JournalException">The row is damaged.</exception>
    public static ConnectorEvent ReadEvent(Journal journal, EventRow row, string streamId) => Guarded(journal, () =>
    {
        var saved = Read(row.Json, JournalJson.Default.SavedEvent);
        var raised = saved.Build();
        raised.Sequence = row.Sequence;
        raised.Timestamp = row.Timestamp;
        raised.ConnectorName = saved.Connector;
        raised.StreamId = streamId;
        raised.WasCommitted = true;
        return raised;
    });

    /// <summary>The events that the journal still holds, up to the header's last, read a page at a time.</summary>
    /// <exception cref="JournalException">An event is damaged.</exception>
    public static IEnumerable<ConnectorEvent> ReadEvents(Journal journal, SavedHeader header)
    {
        for (long after = 0; after < header.LastSequence;)
        {
            var page = journal.ReadEvents(after, PageSize);
            foreach (var row in page.TakeWhile(row => row.Sequence <= header.LastSequence))
            {
                yield return ReadEvent(journal, row, header.StreamId);
            }

            after = page is [.., var last] ? last.Sequence : header.LastSequence;
        }
    }

    private static void Add(SavedState state, StateRow row)
    {
        var json = JournalJson.Default;
        switch (row.Kind)
        {
            case StateKey.HeaderKind:
                state.Header = Read(row.Json, json.SavedHeader);
                break;
            case StateKey.AccountKind:
                state.Account = Read(row.Json, json.SavedAccount);
                break;
            case StateKey.OrderKind:
                state.Orders.Add(Read(row.Json, json.SavedOrder));
                break;
            case StateKey.ChainKind:
                state.Chains.Add(Read(row.Json, json.SavedChain));
                break;
            case StateKey.TradeKind:
                state.Trades.Add(row.Key, Read(row.Json, json.SavedTrade));
                break;
            case StateKey.HeldFillKind:
                state.HeldFills.Add(Read(row.Json, json.FillReport));
                break;
            case StateKey.StrayKind:
                state.Strays.Add(new ExchangeOrderId(row.Key), Read(row.Json, json.SavedStray));
                break;
            case StateKey.ProfitKind:
                state.Profits.Add(Read(row.Json, json.SavedProfit));
                break;
            case StateKey.ValueKind:
                state.Values.Add(row.Key, Read(row.Json, json.SavedValue));
                break;
            default:
                throw new InvalidDataException("a row is of no known kind.");
        }
    }

    private static T Read<T>(byte[]? json, JsonTypeInfo<T> type) => JsonSerializer.Deserialize(json, type) ?? throw new InvalidDataException("a row is empty.");

    private static T Guarded<T>(Journal journal, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is JsonException or InvalidDataException or ArgumentException)
        {
            throw journal.Damaged(error);
        }
    }
}
