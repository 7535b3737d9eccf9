using TradingConnectors.Local;
using TradingConnectors.Simulation.Checking;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Simulation.World;

/// <summary>Stands right before the exchange, and notes when that gave no price or had no room. Only such a note excuses a failed exit.</summary>
internal sealed class Witness(Venue inner, EngineLedger ledger, Freshness freshness, List<Obstacle> obstacles) : ForwardingVenue(inner)
{
    // An exit has five seconds, of which it spends one on the book and some on the disk.
    private static readonly TimeSpan PromptAnswer = TimeSpan.FromSeconds(3);

    protected override async Task<OrderBook> GetOrderBookAsync(string tradingPair, CancellationToken cancellationToken)
    {
        var book = await base.GetOrderBookAsync(tradingPair, cancellationToken);
        freshness.NoteAnswer(tradingPair, book.Timestamp);
        return book;
    }

    protected override async Task<MarketPrices?> GetPricesAsync(string tradingPair, CancellationToken cancellationToken)
    {
        // It stands until a fresh price has come in time.
        var obstacle = Note(ObstacleKind.NoPrice, tradingPair);
        var prices = await base.GetPricesAsync(tradingPair, cancellationToken);
        var now = TimeProvider.GetUtcNow();
        freshness.NoteAnswer(tradingPair, prices!.Timestamp);
        if (now - prices.Timestamp <= freshness.Bound && now - obstacle.At <= PromptAnswer)
        {
            obstacles.Remove(obstacle);
        }

        return prices;
    }

    protected override async ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken)
    {
        foreach (var order in orders.Where(order => order is { Type: OrderType.Market, Trigger: null, Twap: null }))
        {
            freshness.NotePricedOrder(order.TradingPair);
        }

        return new Watched(await base.PrepareAsync(orders, cancellationToken), orders, this);
    }

    private Obstacle Note(ObstacleKind kind, string tradingPair)
    {
        obstacles.Add(new(kind, tradingPair, TimeProvider.GetUtcNow()));
        return obstacles[^1];
    }

    private void NoteNoRoom(IReadOnlyList<InFlightOrder> orders, bool wasTurnedAway)
    {
        foreach (var order in orders.Where(order => order.ReduceOnly && (wasTurnedAway || ledger.HasNoRoomForExits)))
        {
            Note(ObstacleKind.NoRoom, order.TradingPair);
        }
    }

    private void NoteRefusedExits(IReadOnlyList<InFlightOrder> orders, IReadOnlyList<OrderTicket> tickets, SendResult result)
    {
        foreach (var (_, ticket) in orders.Zip(tickets).Where(each => each.First is { ReduceOnly: true } and not { Trigger: null, Twap: null }))
        {
            if (result.Reports.Any(report => report.WireId == ticket.WireId && report is { Status: ReportedStatus.Rejected, Reason: not EndReason.RateLimited }))
            {
                ledger.NoteRefusedAttempt();
            }
        }
    }

    private sealed class Watched(Submission inner, IReadOnlyList<InFlightOrder> orders, Witness witness) : Submission
    {
        public override IReadOnlyList<OrderTicket> Tickets => inner.Tickets;

        public override bool SendsOrdersApart => inner.SendsOrdersApart;

        public override async Task<SendResult> SendAsync(bool earlierCopyInDoubt, CancellationToken cancellationToken)
        {
            witness.NoteNoRoom(orders, wasTurnedAway: false);
            var result = await inner.SendAsync(earlierCopyInDoubt, cancellationToken);
            witness.NoteRefusedExits(orders, Tickets, result);
            witness.NoteNoRoom(orders, result.Refusal?.Message == FaultyNetwork.TooManyRequests);
            return result;
        }

        public override Task<IReadOnlyList<OrderReport>> SettleAsync(IReadOnlyList<SentOrder> sent, CancellationToken cancellationToken) => inner.SettleAsync(sent, cancellationToken);

        protected override void Release() => inner.Dispose();
    }
}
