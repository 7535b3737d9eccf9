using System.Collections.Concurrent;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Resolves the requests of an earlier run from their tickets, as if each had just gone unanswered. It is thread-safe.</summary>
internal sealed class RestoredRequests(OrderServices services, AccountParts account, TwapTurns turns)
{
    private static readonly Refusal Unsigned = new(EndReason.RateLimited, "It was not sent, because one of Hyperliquid's limits left no room for it.");

    private readonly ConcurrentDictionary<RequestWindow, RequestResolver> _resolvers = new();
    private readonly ConcurrentDictionary<string, TwapTurns.Turn> _turns = new();

    /// <summary>Takes up what the venue knew of an order. Call before the stream opens.</summary>
    public void Remember(SentOrder sent)
    {
        var (order, cloid) = (sent.Order, sent.Ticket!.WireId);
        account.Markets.Dexes.FollowMarket(order.TradingPair);
        if (order.Trigger is not null)
        {
            // If it has fired meanwhile, its second oid must lead back to the first.
            account.Triggers.Add(cloid);
            account.Triggers.Resolve(new OrderReport { TradingPair = order.TradingPair, Status = ReportedStatus.Open, WireId = cloid, ExchangeOrderId = order.ExchangeOrderId });
        }

        if (order is { Twap: not null, IsDone: false })
        {
            account.Twaps.NoteLive();
        }

        if (order is { Twap: not null, ExchangeOrderId: null, IsDone: false })
        {
            _turns[cloid] = turns.TakeInDoubt(order);
        }
    }

    public async Task<IReadOnlyList<OrderReport>> ResolveAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
    {
        // A batch of which only the exits were signed has both kinds, and the rest of it is resolved in the next step.
        var unsigned = orders.Where(order => order.Ticket is not SignedTicket).ToList();
        var reports = unsigned.Count > 0
            ? unsigned.ConvertAll(order => RequestResolver.Rejection(order, Unsigned))
            : await ResolverOf((SignedTicket)orders[0].Ticket!, orders[0].Order).StepAsync(orders, cancellationToken).ConfigureAwait(false);
        if (reports.Count > 0 && _turns.TryRemove(orders[0].Ticket!.WireId, out var turn))
        {
            turn.Release();
        }

        return reports;
    }

    private RequestResolver ResolverOf(SignedTicket ticket, InFlightOrder order) => _resolvers.GetOrAdd(ticket.Window, window => new RequestResolver(
        services,
        window,
        _ => order.Twap is null ? new OrderSearch(services, window) : new TwapSearch(account.Twaps, ticket.NewestTwapBefore, window, services)));
}
