using TradingConnectors.Journals;
using TradingConnectors.Venues;

namespace TradingConnectors.Tracking;

/// <summary>What the exchange has said about an order's end: why, and the range in which its executed total lies.</summary>
internal sealed class OrderEnding(TimeSpan knownAt)
{
    private static readonly decimal AnythingAtAll = new(1, 0, 0, false, 28);
    private static readonly Refusal Unmatched = new(EndReason.ImmediateOrCancel, "The rest of the order could not trade at once.");

    private decimal _atLeast;
    private decimal _atMost = decimal.MaxValue;
    private decimal? _stated;
    private Refusal? _cause;

    public TimeSpan KnownAt => knownAt;

    /// <summary>Fills are certainly missing while they total less than this.</summary>
    public decimal AtLeast => _stated ?? _atLeast;

    /// <summary>No fill is missing once they total this.</summary>
    public decimal AtMost => _stated ?? Math.Max(_atLeast, _atMost);

    /// <summary>The total that the exchange has claimed. If it has said only that the order filled, that is the most it can be.</summary>
    public decimal Claimed(decimal executed) => AtLeast == AnythingAtAll && executed == 0 ? AtMost : AtLeast;

    public static OrderEnding Restore(SavedEnding saved, TimeSpan now) => new(now) { _atLeast = saved.AtLeast, _atMost = saved.AtMost, _stated = saved.Stated, _cause = saved.Cause };

    public SavedEnding Save() => new(_atLeast, _atMost, _stated, _cause);

    public void Add(TrackedOrder order, OrderReport report)
    {
        var amount = order.Terms.Amount;

        // An exchange trims immediate, TWAP and reduce-only orders, and an external order has a past that we did not see.
        var addsUp = order.Terms is { NeverRests: false, Twap: null, ReduceOnly: false } && !order.IsExternal;
        var (atLeast, atMost) = report switch
        {
            { ExecutedAmount: { } total } => (order.IsExternal ? 0 : total, total),
            { Status: ReportedStatus.Rejected } => (0, 0),
            { Status: ReportedStatus.Filled } => (addsUp ? amount : order.IsExternal ? 0 : AnythingAtAll, amount),
            { RemainingAmount: { } rest } => (addsUp ? amount - rest : 0, amount - rest),
            _ => (0m, amount),
        };
        _atLeast = Math.Max(_atLeast, atLeast);
        _atMost = Math.Min(_atMost, atMost);
        if (report.ExecutedAmount is { } stated && !order.IsExternal)
        {
            _stated = Math.Max(stated, _stated ?? 0);
        }

        if (report.Status != ReportedStatus.Filled)
        {
            _cause ??= CauseOf(report);
        }
    }

    public static Refusal CauseOf(OrderReport report) => new(report.Reason, report.Message switch
    {
        { Length: > 0 } message => message,
        _ when report.Status == ReportedStatus.Rejected => "The exchange refused the order.",
        _ => "The exchange cancelled the order.",
    });

    /// <summary>Why the order ended short of its amount.</summary>
    public Refusal CauseFor(TrackedOrder order) => _cause switch
    {
        { Reason: EndReason.CancelRequested } when order.Cancel is { IsExpiry: true } => order.IsImmediate ? Unmatched : Expiry(order),
        not null => _cause,
        _ when order.Terms.Twap is not null => Expiry(order),
        _ when order.IsImmediate => Unmatched,
        _ when order.Terms.ReduceOnly => new(EndReason.ReduceOnly, "The exchange cut the order to the size of the position."),
        _ => Refusals.FinishedShort,
    };

    private static Refusal Expiry(TrackedOrder order) =>
        new(EndReason.Expired, order.Terms.Twap is null ? "The order's lifetime passed." : "The TWAP ran out of time.");
}
