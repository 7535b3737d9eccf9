using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>A request to the simulated exchange, which runs each order once however often it is sent.</summary>
internal sealed class SimulatedSubmission(SimulatedExchange exchange, List<SimulatedOrder> drafts) : Submission
{
    public override IReadOnlyList<OrderTicket> Tickets { get; } = drafts.ConvertAll(order => new OrderTicket { WireId = order.WireId, ExchangeOrderId = order.ExchangeOrderId });

    public override async Task<SendResult> SendAsync(bool earlierCopyInDoubt, CancellationToken cancellationToken) => SendResult.Answered(await exchange.PlaceAsync(drafts));

    public override Task<IReadOnlyList<OrderReport>> SettleAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
    {
        var asked = drafts.Where(draft => orders.Any(order => order.Ticket?.WireId == draft.WireId));
        return Task.FromResult(exchange.Run<IReadOnlyList<OrderReport>>(() => [.. asked.Select(exchange.Orders.Resolve).OfType<OrderReport>()]));
    }
}
