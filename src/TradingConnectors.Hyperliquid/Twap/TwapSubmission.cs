using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>A request to start a TWAP. It holds the turn of its pair and side until its outcome is resolved.</summary>
internal sealed class TwapSubmission(OrderServices services, TwapQueries twaps, ulong? newestBefore, InFlightOrder order, int asset, TwapTurns.Turn turn) : SignedSubmission(
    services,
    new TwapOrderAction(asset, order.Side, order.Amount, order.ReduceOnly, (int)order.Twap!.Duration.TotalMinutes, randomize: false),
    ActionCost.Of([order]),
    window => new TwapSearch(twaps, newestBefore, window, services))
{
    private readonly ulong? _newestBefore = newestBefore;

    public override IReadOnlyList<OrderTicket> Tickets => field ??= [new SignedTicket { WireId = Cloid.Unsent(), Window = Window, NewestTwapBefore = _newestBefore }];

    public override Task<IReadOnlyList<OrderReport>> SettleAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
    {
        turn.MarkInDoubt();
        return base.SettleAsync(orders, cancellationToken);
    }

    protected override SendResult Taken(ActionReply reply, bool earlierCopyInDoubt, long sentAt)
    {
        if ((reply.TwapStatus.Field("error").Text() ?? reply.LoneError) is { } error)
        {
            return Invalid(error, earlierCopyInDoubt);
        }

        var id = reply.TwapStatus.Field("running").Field("twapId").Read(WireJson.Default.UInt64);
        twaps.NoteStarted(id);
        Resolver.MarkShutOut();
        return SendResult.Answered(
            [new OrderReport { TradingPair = order.TradingPair, WireId = Tickets[0].WireId, ExchangeOrderId = OrderIds.OfTwap(id), Status = ReportedStatus.Open }]);
    }

    protected override void Release() => turn.Release();
}
