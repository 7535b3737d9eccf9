namespace TradingConnectors.Backtesting;

/// <summary>Charges one market's last running rate before each funding time, unless a file of funding history covers that time.</summary>
internal sealed class RunningFunding
{
    // An exchange's history is stamped a moment after the time that its running rate announces.
    private static readonly TimeSpan SamePayment = TimeSpan.FromMinutes(1);

    private MarkEvent? _pending;
    private FileFeed? _history;
    private DateTimeOffset _lastCharged;

    public DateTimeOffset Due => _pending?.NextFundingTime ?? DateTimeOffset.MaxValue;

    /// <summary>Takes note of the feed's event. Returns false for a payment that has already been charged.</summary>
    public bool Accepts(FileFeed feed)
    {
        if (feed.Current is MarkEvent { FundingRate: not null, NextFundingTime: { } due } mark && due > mark.ExchangeTime && !IsCharged(due))
        {
            _pending = mark;
        }
        else if (feed.Current is FundingEvent payment)
        {
            _history = feed;
            if (IsCharged(payment.ExchangeTime))
            {
                return false;
            }

            _lastCharged = payment.ExchangeTime;
        }

        return true;
    }

    /// <summary>The payment that falls due no later than an event, if there is one. It is received no earlier than <paramref name="earliest"/>.</summary>
    public FundingEvent? TakePayment(MarketEvent next, DateTimeOffset earliest)
    {
        var due = Due;
        if (_pending is not { FundingRate: { } rate } mark || Times.Max(next.ReceiveTime, next.ExchangeTime) < due)
        {
            return null;
        }

        _pending = null;
        if (_history is { IsFinished: false } || IsCharged(due))
        {
            return null;
        }

        _lastCharged = due;
        return new FundingEvent
        {
            TradingPair = mark.TradingPair,
            ExchangeTime = due,
            ReceiveTime = Times.Max(earliest, Times.Min(due, next.ReceiveTime)),
            Rate = rate,
            Price = mark.OraclePrice ?? mark.MarkPrice,
        };
    }

    private bool IsCharged(DateTimeOffset time) => time - _lastCharged < SamePayment;
}
