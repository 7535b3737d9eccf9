using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>A submission whose requests and status look-ups cross a faulty network.</summary>
internal sealed class FaultySubmission(Submission inner, FaultyNetwork network) : Submission
{
    private static readonly SendResult TurnedAway = SendResult.Refused(new(EndReason.RateLimited, FaultyNetwork.TooManyRequests));

    public override IReadOnlyList<OrderTicket> Tickets => inner.Tickets;

    public override bool SendsOrdersApart => inner.SendsOrdersApart;

    public override Task<SendResult> SendAsync(bool earlierCopyInDoubt, CancellationToken cancellationToken) =>
        network.CarryAsync(() => inner.SendAsync(earlierCopyInDoubt, CancellationToken.None), static () => TurnedAway, cancellationToken);

    public override Task<IReadOnlyList<OrderReport>> SettleAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        network.CarryAsync(() => inner.SettleAsync(orders, CancellationToken.None), cancellationToken);

    protected override void Release() => inner.Dispose();
}
