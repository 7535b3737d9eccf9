using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>What never changes about an order.</summary>
/// <param name="Id">The indexer's id.</param>
/// <param name="Key">The chain's.</param>
/// <param name="TradingPair">The market.</param>
/// <param name="Amount">The whole size, or zero if it is not known.</param>
/// <param name="Type">How it meets the book.</param>
/// <param name="FirstBlock">It has no fill before this block.</param>
/// <param name="IsOurs">Whether it has a ticket.</param>
internal sealed record OrderIdentity(ExchangeOrderId Id, OrderKey Key, string TradingPair, decimal Amount, OrderType Type, uint FirstBlock, bool IsOurs)
{
    public bool IsImmediate => Type is OrderType.ImmediateOrCancel or OrderType.Market && Key.Kind != OrderKind.Twap;

    public static OrderIdentity Of(DydxTicket ticket, InFlightOrder order) => new(
        new ExchangeOrderId(ticket.WireId),
        new OrderKey(ticket.ClientId, ticket.ClobPairId, (OrderKind)ticket.OrderFlags),
        order.TradingPair,
        order.Amount,
        order.Type,
        ticket.FirstBlock,
        IsOurs: true);

    public static OrderIdentity Of(WireOrder row) => new(
        new ExchangeOrderId(row.Id),
        new OrderKey(row.ClientId, row.ClobPairId, (OrderKind)row.OrderFlags),
        row.Ticker,
        row.Size.GetValueOrDefault(),
        OrderTranslator.TermsOf(row)?.Type ?? OrderType.Limit,
        FirstBlockOf(row),
        IsOurs: false);

    public static uint FirstBlockOf(WireOrder row) => (uint)Math.Max(0, (long)row.GoodTilBlock.GetValueOrDefault() - ChainRules.ShortBlockWindow);

    public bool IsFilledBy(decimal? total) => Amount > 0 && total >= Amount;

    public OrderReport Report(ReportedStatus status) => new() { TradingPair = TradingPair, Status = status, ExchangeOrderId = Id };

    public OrderReport Ended(ReportedStatus status, Refusal cause, decimal? executed) =>
        Report(status) with { Reason = cause.Reason, Message = cause.Message, ExecutedAmount = executed };
}
