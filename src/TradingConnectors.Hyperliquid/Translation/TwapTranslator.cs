using System.Text.Json;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>A TWAP as one row of its history shows it. Times are Unix milliseconds.</summary>
internal sealed record TwapRow(ulong Id, OrderRequest Terms, long StartedAt, long ChangedAt, OrderReport Report)
{
    public bool HasEnded => Report.Status is ReportedStatus.Filled or ReportedStatus.Cancelled;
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
        return new TwapRow(id, terms, state.Timestamp, checked((FillTranslator.TimeOf(row) + 1) * 1000), report);
    }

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
            "activated" => new OrderReport { TradingPair = terms.TradingPair, Status = ReportedStatus.Open, Terms = terms, RemainingAmount = terms.Amount - executed },
            "finished" when executed >= terms.Amount => ended with { Status = ReportedStatus.Filled, Message = null },
            "finished" => ended with { Reason = EndReason.Expired },
            "terminated" => ended with { Reason = EndReason.CancelRequested },
            "error" => ended with { Reason = ErrorTexts.Explain(status.Description ?? "", "TWAP").Reason },
            _ => ended with { Status = ReportedStatus.Unrecognized, ExecutedAmount = null },
        };
    }
}
