using System.Diagnostics;

namespace TradingConnectors.State;

/// <summary>What the running transition asks the rest of the connector to do. The gate empties it after each one.</summary>
internal sealed class Effects
{
    /// <summary>Events, <see cref="LogLine"/>s, <see cref="OrderPlaced"/> and <see cref="JournalChanged"/>, oldest first.</summary>
    public List<object> Recorded { get; } = [];

    /// <summary>The parts of the state that have changed in a way that somebody may be waiting for.</summary>
    public List<object> Woken { get; } = [];

    public void Add(object effect) => Recorded.Add(effect);

    public void Wake(object part)
    {
        if (Woken.Count == 0 || !ReferenceEquals(Woken[^1], part))
        {
            Woken.Add(part);
        }
    }

    public void Clear()
    {
        Recorded.Clear();
        Woken.Clear();
    }
}

/// <summary>An order was placed while telemetry was listening.</summary>
internal sealed record OrderPlaced(ClientOrderId Id, ActivityContext Parent);
