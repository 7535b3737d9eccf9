using System.Text.Json;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>A TWAP as one row of its history shows it. Times are Unix milliseconds.</summary>
internal sealed record TwapRow(ulong Id, OrderRequest Terms, long StartedAt, long ChangedAt, OrderReport Report)
{
    private const long SlackMilliseconds = 30_000;

    public bool HasEnded => Report.Status is ReportedStatus.Filled or ReportedStatus.Cancelled;

    /// <summary>The report of a TWAP that is known to be running.</summary>
    public OrderReport Running => new() { TradingPair = Terms.TradingPair, ExchangeOrderId = Report.ExchangeOrderId, Status = ReportedStatus.Open, Terms = Terms };

    /// <summary>Whether it has yet to begin, which may take any time.</summary>
    public bool AwaitsTrigger { get; init; }

    // Slices drift, and one that waited for a trigger began when its row was written.
    private long Deadline => Math.Max(StartedAt, ChangedAt) + (long)(Terms.Twap!.Duration.TotalMilliseconds * 1.1) + SlackMilliseconds;

    public bool IsOverdue(long now) => !HasEnded && !AwaitsTrigger && now > Deadline;

    /// <summary>A status that is not known may be an end, so it does not keep a TWAP alive beyond its duration.</summary>
    public TwapRow AsOf(long now) => Report.Status == ReportedStatus.Unrecognized && IsOverdue(now) ? Lapsed(Deadline) : this;

    /// <summary>The TWAP as one that had ended by a time, although no row says so.</summary>
    public TwapRow Lapsed(long time) => this with
    {
        ChangedAt = time,
        Report = Running with { Status = ReportedStatus.Cancelled, Terms = null, Reason = EndReason.Expired, Message = $"The TWAP's duration has passed. {Report.Message}".TrimEnd() },
    };
}

/// <summary>Translates the history of an account's TWAPs. A row that cannot be read throws.</summary>
internal static class TwapTranslator
{
    /// <summary>How far the exchange lets a slice slip.</summary>
    public const decimal Slippage = 0.03m;

    /// <summary>Null is for a row without an id, or of an outcome market.</summary>
    public static TwapRow? Row(JsonElement row, MarketNames names)
    {
        var (state, status, twapId) = row.Read(WireJson.Default.WireTwap);
        if (twapId is not { } id || names.PairOf(state.Coin) is not { } pair)
        {
            return null;
        }

        var terms = new OrderRequest
        {
            TradingPair = pair,
            Side = OrderTranslator.SideOf(state.Side),
            Type = OrderType.Market,
            Amount = state.Sz,
            ReduceOnly = state.ReduceOnly,
            MaxSlippage = Slippage,
            Twap = new TwapSchedule { Duration = TimeSpan.FromMinutes(state.Minutes) },
        };
        var report = Report(terms, state.ExecutedSz, status) with { ExchangeOrderId = OrderIds.OfTwap(id) };

        // This one time is in whole seconds, so it is rounded up.
        return new TwapRow(id, terms, state.Timestamp, checked((FillTranslator.TimeOf(row) + 1) * 1000), report) { AwaitsTrigger = status.Status == "waitingForTrigger" };
    }

    /// <summary>Translates the list of running TWAPs to the size that each has executed, by its id.</summary>
    public static Dictionary<ulong, decimal> Executed(JsonElement states) =>
        states.Rows().ToDictionary(entry => entry[0].Read(WireJson.Default.UInt64), entry => entry[1].Read(WireJson.Default.WireTwapState).ExecutedSz);

    /// <summary>The last word on each TWAP. A history has a row for every change, and an end outranks the rest.</summary>
    public static List<TwapRow> Latest(IEnumerable<TwapRow> rows) =>
        [.. rows.GroupBy(row => row.Id).Select(changes => changes.MaxBy(row => (row.HasEnded, row.ChangedAt))!)];

    private static OrderReport Report(OrderRequest terms, decimal executed, WireTwapStatus status)
    {
        var words = Causes.Quote($"{status.Status} {status.Description}");
        var ended = new OrderReport
        {
            TradingPair = terms.TradingPair,
            Status = ReportedStatus.Cancelled,
            ExecutedAmount = executed,
            Message = $"Hyperliquid reports the TWAP as {words}.",
        };
        return status.Status switch
        {
            "activated" or "waitingForTrigger" =>
                new OrderReport { TradingPair = terms.TradingPair, Status = ReportedStatus.Open, Terms = terms, RemainingAmount = terms.Amount - executed },
            "finished" or "stopped" when executed >= terms.Amount => ended with { Status = ReportedStatus.Filled, Message = null },
            "finished" => ended with { Reason = EndReason.Expired },
            "stopped" => ended with { Reason = EndReason.Exchange },
            "terminated" => ended with { Reason = EndReason.CancelRequested },
            "error" => ended with { Reason = ErrorTexts.Explain(status.Description ?? "", "TWAP").Reason },
            _ => ended with { Status = ReportedStatus.Unrecognized, ExecutedAmount = null },
        };
    }
}
