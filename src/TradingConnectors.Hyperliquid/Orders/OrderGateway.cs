using Microsoft.Extensions.Logging;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Signs the account's orders and cancels.</summary>
internal sealed class OrderGateway(
    VenueSettings settings, RestClient rest, InfoClient info, FillHistory fills, MarketDirectory markets, ExchangeClock clock, ILogger logger)
{
    private readonly NonceSource _nonces = NonceSource.For(settings.Key.EthereumAddress);
    private readonly OrderServices _services = new(
        new ActionSigner(settings.Key, settings.Network, settings.Vault), rest, info, fills, clock, settings.TimeProvider, logger);

    public async ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken)
    {
        await clock.ResolveDoubtAsync(cancellationToken).ConfigureAwait(false);
        var entries = new OrderEntry[orders.Count];
        for (var index = 0; index < entries.Length; index++)
        {
            var order = orders[index];
            var asset = await markets.AssetOfAsync(order.TradingPair, cancellationToken).ConfigureAwait(false)
                ?? throw new KeyNotFoundException(Unlisted(order));
            entries[index] = new OrderEntry(asset, order.Side, order.Price!.Value, order.Amount, order.ReduceOnly, order.Type, Cloid.New());
        }

        var now = clock.Now;
        var window = new RequestWindow(_nonces.Next(now), now, now + (long)settings.RequestLifetime.TotalMilliseconds);
        return new OrderSubmission(_services, orders, entries, window);
    }

    /// <summary>Cancels by oid or, until that is known, by cloid, which another order may have used since. Each kind is one action.</summary>
    public async Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
    {
        await clock.ResolveDoubtAsync(cancellationToken).ConfigureAwait(false);
        var byOid = new List<(int Asset, ulong Oid)>();
        var byCloid = new List<(int Asset, string Cloid)>();
        var unlisted = new HashSet<string>();
        foreach (var order in orders)
        {
            var pair = order.Order.TradingPair;
            if (unlisted.Contains(pair) || await markets.AssetOfAsync(pair, cancellationToken).ConfigureAwait(false) is not { } asset)
            {
                unlisted.Add(pair);
            }
            else if (order.Order.ExchangeOrderId is { } id)
            {
                byOid.Add((asset, AccountTranslator.Oid(id)));
            }
            else
            {
                byCloid.Add((asset, order.Ticket!.WireId));
            }
        }

        var replies = await Task.WhenAll(
            SendCancelsAsync(new CancelAction(byOid), byOid.Count, cancellationToken),
            SendCancelsAsync(new CancelByCloidAction(byCloid), byCloid.Count, cancellationToken)).ConfigureAwait(false);
        return [.. orders.Select(order => ReplyTo(order.Order))];

        CancelReply ReplyTo(InFlightOrder order) =>
            unlisted.Contains(order.TradingPair) ? CancelReply.Refused(Unlisted(order)) : replies[order.ExchangeOrderId is null ? 1 : 0].Dequeue();
    }

    private static string Unlisted(InFlightOrder order) => $"Hyperliquid does not list {order.TradingPair}.";

    // A cancel does no harm twice or late, so each one is signed afresh and has no deadline.
    private async Task<Queue<CancelReply>> SendCancelsAsync(ExchangeAction action, int count, CancellationToken cancellationToken)
    {
        if (count == 0)
        {
            return [];
        }

        var body = _services.Signer.Sign(action, _nonces.Next(clock.Now), expiresAfter: null);
        var (error, replies) = await rest.ActAsync(body, reply => (reply.Error, ReplyTranslator.Cancelled(reply, count)), cancellationToken).ConfigureAwait(false);
        if (error is not null && ErrorTexts.BlamesClock(error))
        {
            clock.Doubt();
        }

        return new(replies);
    }
}
