namespace TradingConnectors.Soak.Bots;

/// <summary>Prints what a connector serves, and when it stops serving a book or a mark.</summary>
internal sealed class DataReader(Connector connector, string pair, TimeProvider clock)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    private DateTimeOffset _due;
    private bool _knowsTime;
    private Task? _watching;
    private List<ServedKind> _lastServed = [];

    /// <summary>Call often. It reads only when that is due.</summary>
    public void Read()
    {
        var now = clock.GetUtcNow();
        if (now < _due)
        {
            return;
        }

        _due = now + Interval;
        if (_watching is null or { IsFaulted: true })
        {
            _watching = connector.WatchPricesAsync(pair, CancellationToken.None);
        }

        var served = Served.By(connector, pair, now);
        _knowsTime |= served.Exists(each => each.Kind == ServedKind.Book && now - each.Timestamp <= Interval);
        BotLines.Write(BotLines.Served, served.ConvertAll(each => each with { KnowsTime = _knowsTime }));
        var kinds = served.ConvertAll(each => each.Kind);
        if (_lastServed.Except(kinds).Any(kind => kind != ServedKind.Balance))
        {
            BotLines.Write(BotLines.Withdrawn, "");
        }

        _lastServed = kinds;
    }
}
