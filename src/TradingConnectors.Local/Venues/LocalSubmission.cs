using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>A batch of drafted orders that runs at most once. Every later copy gets the first one's answer.</summary>
internal sealed class LocalSubmission(LocalNode node, LocalOrder[] drafts) : Submission
{
    public static readonly Refusal NeverArrived = new(EndReason.NeverArrived, "The order never reached the exchange, and now cannot.");
    private static readonly Refusal Stopped = new(EndReason.Exchange, LocalNode.StoppedMessage);

    private SendResult? _answer;

    public override IReadOnlyList<OrderTicket> Tickets { get; } =
        Array.ConvertAll(drafts, order => new LocalTicket { WireId = order.WireId, ExchangeOrderId = order.Id, Order = order });

    public override Task<SendResult> SendAsync(bool earlierCopyInDoubt, CancellationToken cancellationToken)
    {
        lock (node.Gate)
        {
            return Task.FromResult(_answer ??= node.IsStopped ? ShutOut(Stopped) : Run(node.Submit));
        }
    }

    public override Task<IReadOnlyList<OrderReport>> SettleAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
    {
        var asked = orders.Select(order => order.Ticket?.WireId).ToHashSet();
        lock (node.Gate)
        {
            _answer ??= ShutOut(NeverArrived);
            return Task.FromResult(ReportsOf(drafts.Where(order => asked.Contains(order.WireId))));
        }
    }

    private static IReadOnlyList<OrderReport> ReportsOf(IEnumerable<LocalOrder> orders) => [.. orders.Select(order => order.Report).OfType<OrderReport>()];

    private SendResult ShutOut(Refusal cause) => Run(order => order.Reject(cause));

    private SendResult Run(Action<LocalOrder> action)
    {
        Array.ForEach(drafts, action);
        return SendResult.Answered(ReportsOf(drafts));
    }
}
