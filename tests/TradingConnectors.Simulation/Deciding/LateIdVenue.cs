using Microsoft.Extensions.Logging;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Simulation.Deciding;

/// <summary>
/// Makes the local exchange name its orders as Hyperliquid does: an order's id comes only with an answer, and a fill has no other.
/// The connector then holds a fill until it knows its owner, and the fill's PositionChanged comes before the fill's own event.
/// </summary>
internal sealed class LateIdVenue(Venue inner) : ForwardingVenue(inner)
{
    protected override Task ConnectAsync(VenueFeed feed, CancellationToken cancellationToken) => base.ConnectAsync(new Feed(feed), cancellationToken);

    protected override async ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken) =>
        new Batch(await base.PrepareAsync(orders, cancellationToken));

    protected override OrderTicket RestoreTicket(SentOrder order, string? saved) =>
        Ticket.Hiding(new OrderTicket { WireId = order.Ticket!.WireId, ExchangeOrderId = new(saved!) });

    protected override Task<IReadOnlyList<OrderReport>> SettleRestoredAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        base.SettleRestoredAsync([.. orders.Select(Reveal)], cancellationToken);

    protected override Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        base.CancelAsync([.. orders.Select(Reveal)], cancellationToken);

    protected override Task<OrderReport?> GetOrderAsync(SentOrder order, CancellationToken cancellationToken) => base.GetOrderAsync(Reveal(order), cancellationToken);

    private static SentOrder Reveal(SentOrder sent) => sent.Ticket is Ticket { Hidden: var hidden }
        ? new SentOrder(sent.Order with { ExchangeOrderId = hidden.ExchangeOrderId }, hidden) { IsAcknowledged = sent.IsAcknowledged }
        : sent;

    private sealed class Ticket : OrderTicket
    {
        public required OrderTicket Hidden { get; init; }

        public static Ticket Hiding(OrderTicket ticket) => new() { WireId = ticket.WireId, Hidden = ticket };

        protected internal override string? Save() => Hidden.ExchangeOrderId.ToString();
    }

    private sealed class Batch(Submission inner) : Submission
    {
        public override IReadOnlyList<OrderTicket> Tickets { get; } = [.. inner.Tickets.Select(Ticket.Hiding)];

        public override Task<SendResult> SendAsync(bool earlierCopyInDoubt, CancellationToken cancellationToken) => inner.SendAsync(earlierCopyInDoubt, cancellationToken);

        public override Task<IReadOnlyList<OrderReport>> SettleAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
            inner.SettleAsync([.. orders.Select(Reveal)], cancellationToken);

        protected override void Release() => inner.Dispose();
    }

    private sealed class Feed(VenueFeed inner) : VenueFeed
    {
        public override ILoggerFactory LoggerFactory => inner.LoggerFactory;

        // The report of an open order would give its id away before any fill.
        public override void Report(OrderReport report)
        {
            if (report.Status != ReportedStatus.Open)
            {
                inner.Report(report);
            }
        }

        public override void Report(FillReport report) => inner.Report(report with { WireId = null });

        public override void Report(FundingReport report) => inner.Report(report);

        public override void Report(OrderBook book) => inner.Report(book);

        public override void Report(MarketPrices prices) => inner.Report(prices);

        public override void Report(MarketTrade trade) => inner.Report(trade);

        public override void Report(Candle candle) => inner.Report(candle);

        public override void Report(AccountReport account) => inner.Report(account);

        public override void MarketDataLost(string tradingPair, MarketDataKind kind) => inner.MarketDataLost(tradingPair, kind);

        public override void StreamLost(string cause) => inner.StreamLost(cause);

        public override void StreamRestored() => inner.StreamRestored();

        public override void MessageMissed() => inner.MessageMissed();
    }
}
