namespace TradingConnectors.State;

/// <summary>What the exchange has said about an order's end: why, and the range in which its executed total lies. It is immutable.</summary>
/// <param name="KnownAt">When the first report of the end came, on the connector's clock.</param>
/// <param name="Least">The least that the reports imply has executed.</param>
/// <param name="Most">The most that they allow.</param>
/// <param name="Stated">The exact total, if a report gave one. It outranks the range.</param>
/// <param name="Cause">The first reason that a report gave.</param>
internal sealed record OrderEnding(TimeSpan KnownAt, decimal Least = 0, decimal Most = decimal.MaxValue, decimal? Stated = null, Refusal? Cause = null)
{
    private static readonly decimal AnythingAtAll = new(1, 0, 0, false, 28);
    private static readonly Refusal Unmatched = new(EndReason.ImmediateOrCancel, "The rest of the order could not trade at once.");

    /// <summary>Fills are certainly missing while they total less than this.</summary>
    public decimal AtLeast => Stated ?? Least;

    /// <summary>No fill is missing once they total this.</summary>
    public decimal AtMost => Stated ?? Math.Max(Least, Most);

    public static Refusal CauseOf(OrderReport report) => new(report.Reason, report.Message switch
    {
        { Length: > 0 } message => message,
        _ when report.Status == ReportedStatus.Rejected => "The exchange refused the order.",
        _ => "The exchange cancelled the order.",
    });

    /// <summary>The total that the exchange has claimed. If it has said only that the order filled, that is the most it can be.</summary>
    public decimal Claimed(decimal executed) => AtLeast == AnythingAtAll && executed == 0 ? AtMost : AtLeast;

    public OrderEnding With(TrackedOrder order, OrderReport report)
    {
        var amount = order.Terms.Amount;

        // An exchange trims immediate, TWAP and reduce-only orders, and an external order has a past that we did not see.
        var addsUp = order.Terms is { NeverRests: false, Twap: null, ReduceOnly: false } && !order.IsExternal;
        var (atLeast, atMost) = report switch
        {
            { ExecutedAmount: { } total } => (order.IsExternal ? 0 : total, total),
            { Status: ReportedStatus.Rejected } => (0, 0),
            { Status: ReportedStatus.Filled } => (addsUp ? amount : order.IsExternal ? 0 : AnythingAtAll, amount),
            { RemainingAmount: { } remaining } => (addsUp ? amount - remaining : 0, amount - remaining),
            _ => (0m, amount),
        };
        return this with
        {
            Least = Math.Max(Least, atLeast),
            Most = Math.Min(Most, atMost),
            Stated = report.ExecutedAmount is { } stated && !order.IsExternal ? Math.Max(stated, Stated ?? 0) : Stated,
            Cause = Cause ?? (report.Status == ReportedStatus.Filled ? null : CauseOf(report)),
        };
    }

    /// <summary>Why the order ended short of its amount.</summary>
    public Refusal CauseFor(TrackedOrder order) => Cause switch
    {
        { Reason: EndReason.CancelRequested } when order.Cancel is { IsExpiry: true } => order.IsImmediate ? Unmatched : Expiry(order),
        not null => Cause,
        _ when order.Terms.Twap is not null => Expiry(order),
        _ when order.IsImmediate => Unmatched,
        _ when order.Terms.ReduceOnly => new(EndReason.ReduceOnly, "The exchange cut the order to the size of the position."),
        _ => Refusals.FinishedShort,
    };

    private static Refusal Expiry(TrackedOrder order) =>
        new(EndReason.Expired, order.Terms.Twap is null ? "The order's lifetime passed." : "The TWAP ran out of time.");
}
