using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Runtime.CompilerServices;

namespace TradingConnectors.Telemetry;

/// <summary>The connectors that have not stopped, for the instruments that are polled. It keeps none of them alive. It is thread-safe.</summary>
internal sealed class LiveConnectors
{
    private readonly Lock _gate = new();
    private readonly ConditionalWeakTable<object, Entry> _entries = [];

    /// <summary>Gives a connector its tags. Those that share a name are told apart by the lowest index that is free.</summary>
    public TagList Add(object key, string name, string venue, Func<ConnectorHealth> read)
    {
        lock (_gate)
        {
            var taken = _entries.Where(each => each.Value.Name == name).Select(each => each.Value.Index).ToHashSet();
            var index = Enumerable.Range(0, taken.Count + 1).First(free => !taken.Contains(free));
            TagList tags = [new(Tags.Connector, name), new(Tags.Index, index), new(Tags.Venue, venue)];
            _entries.Add(key, new Entry(name, index, tags, read));
            return tags;
        }
    }

    public void Remove(object key) => _entries.Remove(key);

    /// <summary>A list, so that every connector's gate has been left before a listener sees a value.</summary>
    public List<Measurement<T>> Observe<T>(Func<ConnectorHealth, T> value)
        where T : struct => [.. _entries.Select(each => new Measurement<T>(value(each.Value.Read()), each.Value.Tags))];

    private sealed record Entry(string Name, int Index, TagList Tags, Func<ConnectorHealth> Read);
}
