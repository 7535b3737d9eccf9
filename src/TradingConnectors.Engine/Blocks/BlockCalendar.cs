namespace TradingConnectors.Engine;

/// <summary>The records to look at again at each coming height, so that a block visits only what falls due in it.</summary>
internal sealed class BlockCalendar
{
    // The furthest entry is the fill amount of an order that expires at the end of the window.
    private const int Length = (2 * ChainLimits.ShortBlockWindow) + 2;

    private readonly List<OrderRecord>[] _days = [.. Enumerable.Range(0, Length).Select(_ => new List<OrderRecord>())];

    /// <summary>A record has one entry at its last height, however often it is added there.</summary>
    public void Add(BlockHeight height, OrderRecord record)
    {
        if (height != record.LastDue)
        {
            DueAt(height).Add(record);
            record.LastDue = height > record.LastDue ? height : record.LastDue;
        }
    }

    /// <summary>The entries for a height, some of which may have nothing left to do. The caller clears the list.</summary>
    public List<OrderRecord> DueAt(BlockHeight height) => _days[height.Value % Length];
}
