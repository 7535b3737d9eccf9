using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Orders that a limit keeps from going out. Nothing is signed, so they fail for certain, and with their true reason.</summary>
internal sealed class UnsentSubmission(int count, Refusal refusal) : Submission
{
    public Refusal Refusal => refusal;

    public override IReadOnlyList<OrderTicket> Tickets { get; } = [.. Enumerable.Range(0, count).Select(_ => new OrderTicket { WireId = Cloid.Unsent() })];

    public override Task<SendResult> SendAsync(bool earlierCopyInDoubt, CancellationToken cancellationToken) => Task.FromResult(SendResult.Refused(refusal));

    public override Task<IReadOnlyList<OrderReport>> SettleAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        Task.FromResult<IReadOnlyList<OrderReport>>([.. orders.Select(order => RequestResolver.Rejection(order, refusal))]);
}
