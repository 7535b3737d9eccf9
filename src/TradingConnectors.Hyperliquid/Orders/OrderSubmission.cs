using System.Text.Json;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>A request to place orders, or to replace resting ones with them.</summary>
internal sealed class OrderSubmission(OrderServices services, ExchangeAction action, ActionCost cost, string[] pairs, OrderEntry[] entries, TriggerIds triggers, AccountFeedWatch watch)
    : SignedSubmission(services, action, cost, window => new OrderSearch(services, window))
{
    /// <summary>The rest of the batch, if only its exits are in the request.</summary>
    public WithheldOrders? Withheld { get; init; }

    public override IReadOnlyList<OrderTicket> Tickets => field ??= Withheld?.Among(SignedTickets) ?? SignedTickets;

    private OrderTicket[] SignedTickets => [.. entries.Select(entry => new SignedTicket { WireId = entry.Cloid!, Window = Window })];

    public override Task<IReadOnlyList<OrderReport>> SettleAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        Withheld is not null && orders.Any(order => order.Ticket is not SignedTicket)
            ? Task.FromResult<IReadOnlyList<OrderReport>>([.. Withheld.Rejections])
            : base.SettleAsync(orders, cancellationToken);

    protected override SendResult Taken(ActionReply reply, bool earlierCopyInDoubt, long sentAt) =>
        reply.LoneError is not { } error || (entries.Length == 1 && ErrorTexts.IsFromMatching(error))
            ? Answered(reply, sentAt)
            : Invalid(error, earlierCopyInDoubt || MayHaveRunInPart(error));

    protected override bool MayHaveRunInPart(string error) => entries.Length > 1 && ErrorTexts.IsAboutOneModify(error);

    private SendResult Answered(ActionReply reply, long sentAt)
    {
        var reports = new List<OrderReport>(entries.Length);
        foreach (var (index, status) in reply.Statuses(entries.Length).Index())
        {
            if (ReplyTranslator.Placed(status, pairs[index], entries[index]) is { } report)
            {
                reports.Add(triggers.Resolve(report));
            }
        }

        if (reports.Exists(report => report.ExchangeOrderId is not null))
        {
            watch.ExpectOrderUpdate(sentAt);
        }

        Resolver.MarkShutOut();
        return reports.Count > 0 ? SendResult.Answered([.. reports, .. Withheld?.Rejections ?? []]) : throw new JsonException("No status has a known shape.");
    }
}
