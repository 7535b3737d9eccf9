namespace TradingConnectors.Backtesting;

/// <summary>What the start of a file shows about one market in it.</summary>
internal sealed class FileMarket(string tradingPair)
{
    private const int SpacingsToJudge = 3;

    private readonly List<TimeSpan> _spacings = [];
    private DateTimeOffset? _lastBook;

    public string TradingPair => tradingPair;

    public HashSet<Channel> Channels { get; } = [];

    public bool HasDeltas { get; private set; }

    /// <summary>The most levels that its books have a side; <see cref="int.MaxValue"/> if they have all.</summary>
    public int Depth { get; private set; }

    public TimeSpan? CandleInterval { get; private set; }

    /// <summary>The median time between its books or quotes; zero if there are too few to tell.</summary>
    public TimeSpan BookSpacing => _spacings.Count < SpacingsToJudge ? TimeSpan.Zero : _spacings.Order().ElementAt((_spacings.Count - 1) / 2);

    public void Add(MarketEvent next)
    {
        var channel = next.Channel;
        Channels.Add(channel);
        HasDeltas |= next is BookDeltaEvent;
        CandleInterval ??= (next as CandleEvent)?.Candle.Interval;
        if (channel == Channel.Books)
        {
            Depth = Math.Max(Depth, (next as BookEvent)?.Depth ?? int.MaxValue);
        }

        if (channel is Channel.Books or Channel.Quotes)
        {
            if (_lastBook is { } last)
            {
                _spacings.Add(next.ReceiveTime - last);
            }

            _lastBook = next.ReceiveTime;
        }
    }
}
