namespace TradingConnectors.Backtesting;

/// <summary>All that a simulated exchange has yet to do: by time, then by <see cref="Phase"/>, and then in the order of scheduling.</summary>
internal sealed class Timeline
{
    private const int PhaseShift = 56;

    private readonly PriorityQueue<(Action? Work, Action<MarketEvent>? Handler, MarketEvent? Event), Turn> _queue = new();
    private long _scheduled;

    /// <summary>The time of what is being done, or the time up to which everything has been done. It never steps back.</summary>
    public DateTimeOffset Now { get; private set; }

    public DateTimeOffset? NextTime => _queue.TryPeek(out _, out var turn) ? new DateTimeOffset(turn.Ticks, TimeSpan.Zero) : null;

    /// <summary>How many of the entries are market events.</summary>
    public int PendingEvents { get; private set; }

    public static DateTimeOffset Later(DateTimeOffset first, DateTimeOffset second) => first > second ? first : second;

    public void Schedule(DateTimeOffset time, Phase phase, Action work) => _queue.Enqueue((work, null, null), TurnAt(time, phase));

    /// <summary>The same for a market event, without a closure for each.</summary>
    public void Schedule(DateTimeOffset time, Phase phase, Action<MarketEvent> handler, MarketEvent marketEvent)
    {
        PendingEvents++;
        _queue.Enqueue((null, handler, marketEvent), TurnAt(time, phase));
    }

    public void RunNext()
    {
        if (!_queue.TryDequeue(out var entry, out var turn))
        {
            return;
        }

        Now = new DateTimeOffset(turn.Ticks, TimeSpan.Zero);
        if (entry.Event is null)
        {
            entry.Work!();
            return;
        }

        PendingEvents--;
        entry.Handler!(entry.Event);
    }

    /// <summary>Call when nothing is left before this time.</summary>
    public void AdvanceTo(DateTimeOffset time) => Now = Later(Now, time);

    private Turn TurnAt(DateTimeOffset time, Phase phase) => new(Math.Max(time.UtcTicks, Now.UtcTicks), ((long)phase << PhaseShift) | _scheduled++);

    private readonly record struct Turn(long Ticks, long Rank) : IComparable<Turn>
    {
        public int CompareTo(Turn other) => Ticks != other.Ticks ? Ticks.CompareTo(other.Ticks) : Rank.CompareTo(other.Rank);
    }
}
