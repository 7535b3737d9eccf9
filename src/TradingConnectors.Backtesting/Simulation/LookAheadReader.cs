namespace TradingConnectors.Backtesting;

/// <summary>
/// Reads market data a little ahead of the exchange. Data comes in the order of receipt and is matched in the order of exchange time,
/// so nothing may happen at a time until every event that could come before it has been read.
/// </summary>
internal sealed class LookAheadReader(IEnumerable<MarketEvent> data, MarketList markets, Timeline timeline) : IDisposable
{
    /// <summary>An event that took longer than this to arrive is matched as if it had taken this long.</summary>
    public static readonly TimeSpan MaxFeedDelay = TimeSpan.FromSeconds(10);

    // Most events are on the timeline twice: to be matched, and to be shown.
    private const int MaxPendingEvents = 2_000_000;

    private readonly IEnumerator<MarketEvent> _events = data.GetEnumerator();
    private DateTimeOffset _readUpTo;
    private TimeSpan _lookAhead = MaxFeedDelay;

    public bool HasEnded { get; private set; }

    /// <summary>Reads until the timeline's next entry is certainly the next thing to happen.</summary>
    /// <exception cref="InvalidDataException">An event is out of order, or has an impossible value.</exception>
    public void ReadAhead()
    {
        while (!HasEnded && !(_readUpTo - timeline.NextTime > _lookAhead) && timeline.PendingEvents < MaxPendingEvents)
        {
            HasEnded = !_events.MoveNext();
            if (!HasEnded)
            {
                Schedule(_events.Current);
            }
        }
    }

    public void Dispose() => _events.Dispose();

    private static bool IsPrice(decimal price) => price is > 0 and <= Decimals.Max;

    private static bool AreValid(params ReadOnlySpan<BookLevel> levels)
    {
        foreach (var level in levels)
        {
            if (decimal.Sign(level.Price) <= 0 || decimal.Sign(level.Amount) < 0)
            {
                return false;
            }
        }

        return true;
    }

    // The readers of files refuse all this with a line number, but a user's own source may not.
    private string? FindFault(MarketEvent next)
    {
        var isValid = next switch
        {
            BookEvent book => AreValid(book.Bids.AsSpan()) && AreValid(book.Asks.AsSpan()),
            BookDeltaEvent delta => AreValid(delta.Bids.AsSpan()) && AreValid(delta.Asks.AsSpan()),
            QuoteEvent quote => (quote.Bid is not { } bid || AreValid(bid)) && (quote.Ask is not { } ask || AreValid(ask)),
            TradeEvent trade => IsPrice(trade.Price) && trade.Amount >= 0,
            MarkEvent mark => IsPrice(mark.MarkPrice),
            CandleEvent { Candle: var candle } => IsPrice(candle.Low) && IsPrice(candle.High) && IsPrice(candle.Open) && IsPrice(candle.Close) && candle.Volume >= 0,
            _ => true,
        };
        return next switch
        {
            _ when !isValid => "has a price that is not from above 0 to 10^14, or an amount below 0",
            CandleEvent { Candle: var candle } when candle.Interval <= TimeSpan.Zero || candle.CloseTime > next.ExchangeTime =>
                "comes before its candle has closed, which would show the future, or the candle has no length",
            _ when _readUpTo - next.ReceiveTime > MaxFeedDelay => $"comes after an event that was received at {_readUpTo:O}. Events must be in the order of their receive times",
            _ => null,
        };
    }

    private void Schedule(MarketEvent next)
    {
        if (FindFault(next) is { } fault)
        {
            throw new InvalidDataException($"The {next.GetType().Name} of {next.TradingPair} at {next.ExchangeTime:O} {fault}.");
        }

        _readUpTo = Timeline.Later(_readUpTo, next.ReceiveTime);
        if (markets.Find(next.TradingPair) is not { } market)
        {
            return;
        }

        var before = market.Intake.CandleInterval;
        market.Intake.Schedule(next);
        if (market.Intake.CandleInterval != before)
        {
            // Takers fill at a candle's open, which the data gives only with its close.
            _lookAhead = MaxFeedDelay + markets.All.Max(each => each.Intake.CandleInterval);
        }
    }
}
