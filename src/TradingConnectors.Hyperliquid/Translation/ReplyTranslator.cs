using System.Text.Json;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Translates the statuses that answer the items of an action.</summary>
internal static class ReplyTranslator
{
    /// <summary>What a status says of the order in its place; null if it has no known shape.</summary>
    public static OrderReport? Placed(JsonElement status, string tradingPair, in OrderEntry order)
    {
        var open = new OrderReport { TradingPair = tradingPair, WireId = order.Cloid, Status = ReportedStatus.Open };
        if (status.Text() is "waitingForFill" or "waitingForTrigger")
        {
            return open;
        }

        if (OrderId(status.Field("resting")) is { } restingId)
        {
            return open with { ExchangeOrderId = restingId };
        }

        if (OrderId(status.Field("filled")) is { } filledId)
        {
            // An immediate order is over however much it traded. For any other order, a look-up has to show whether its remaining amount is on the book.
            var executed = status.Field("filled").Field("totalSz").Read(WireJson.Default.Decimal);
            return executed == order.Size || (order.IsImmediate && executed > 0)
                ? open with { ExchangeOrderId = filledId, Status = ReportedStatus.Filled, ExecutedAmount = executed }
                : open with { ExchangeOrderId = filledId, Status = ReportedStatus.Unrecognized };
        }

        if (status.Field("error").Text() is not { } error)
        {
            return null;
        }

        var refusal = ErrorTexts.Explain(error, "order");
        var refused = open with { Status = ReportedStatus.Rejected, Reason = refusal.Reason, Message = refusal.Message };

        // An exit shares its entry's error, but has not met the book itself.
        return refusal.Reason == EndReason.ImmediateOrCancel && order.Trigger is null ? refused with { Status = ReportedStatus.Cancelled, ExecutedAmount = 0 } : refused;
    }

    /// <summary>One answer for each cancel of an action.</summary>
    /// <exception cref="JsonException">A status has no known shape.</exception>
    public static CancelReply[] Cancelled(ActionReply reply, int count) => reply.Error is { } error
        ? [.. Enumerable.Repeat(CancelError(error), count)]
        : [.. reply.Statuses(count).Select(CancelStatus)];

    /// <exception cref="JsonException">The status has no known shape.</exception>
    public static CancelReply TwapCancelled(ActionReply reply) => reply.Error is { } error ? CancelError(error) : CancelStatus(reply.TwapStatus);

    private static CancelReply CancelStatus(JsonElement status) => status.Text() == "success"
        ? CancelReply.Accepted
        : CancelError(status.Field("error").Text() ?? throw new JsonException("The status of a cancel is neither a success nor an error."));

    private static CancelReply CancelError(string error) =>
        ErrorTexts.IsNoSuchOrder(error) ? CancelReply.NotFound : CancelReply.Refused(ErrorTexts.Explain(error, "cancel").Message);

    private static ExchangeOrderId? OrderId(JsonElement outcome) =>
        outcome.Field("oid") is { ValueKind: JsonValueKind.Number } number && number.TryGetUInt64(out var oid) ? OrderIds.OfOrder(oid) : null;
}
